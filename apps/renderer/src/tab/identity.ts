import type { BrowserOptions } from "@longline/core";
import type { RenderRequest } from "@longline/pipeline";
import type { BrowserContext, BrowserContextOptions } from "playwright-core";

const DESKTOP = { viewport: { width: 1_280, height: 800 } };
const PHONE = { viewport: { width: 390, height: 844 }, deviceScaleFactor: 2, isMobile: true, hasTouch: true };

// Chrome names only the kind of system, and only its own major version.
const SYSTEMS: Partial<Record<NodeJS.Platform, string>> = {
  darwin: "Macintosh; Intel Mac OS X 10_15_7",
  win32: "Windows NT 10.0; Win64; x64",
};

// A country's zones are listed by name, so where there are several the first is rarely where most people live.
const MAIN_TIME_ZONES: Record<string, string> = {
  AR: "America/Buenos_Aires",
  AU: "Australia/Sydney",
  BR: "America/Sao_Paulo",
  CA: "America/Toronto",
  CL: "America/Santiago",
  CN: "Asia/Shanghai",
  ES: "Europe/Madrid",
  MX: "America/Mexico_City",
  MY: "Asia/Kuala_Lumpur",
  NZ: "Pacific/Auckland",
  PT: "Europe/Lisbon",
  RU: "Europe/Moscow",
  UA: "Europe/Kiev",
  US: "America/New_York",
};

export function headerOf(headers: Record<string, string>, name: string): string | undefined {
  return Object.entries(headers)
    .findLast(([written]) => written.toLowerCase() === name)?.[1]
    .trim();
}

export function acceptLanguageOf({ options, headers }: RenderRequest): string {
  return headerOf(headers, "accept-language") ?? weighted(languagesOf(options.location));
}

/** Chrome's own User-Agent, followed by Longline's name. An operator's string that names a browser is sent as it is. */
function browserAgentOf(ownAgent: string, browserVersion: string, mobile = false): string {
  if (/\b(?:Chrome|Firefox|Safari)\/\d/.test(ownAgent) && (!mobile || ownAgent.includes("Mobile"))) return ownAgent;
  const system = mobile ? "Linux; Android 10; K" : (SYSTEMS[process.platform] ?? "X11; Linux x86_64");
  const chrome = `Chrome/${Number.parseInt(browserVersion, 10)}.0.0.0 ${mobile ? "Mobile " : ""}Safari/537.36`;
  const name = ownAgent.replace(/^Mozilla\/5\.0 /, "");
  return `Mozilla/5.0 (${system}) AppleWebKit/537.36 (KHTML, like Gecko) ${chrome} ${name}`;
}

/** How the browser presents itself to every site: device, language and time zone. */
export function identityOf(request: RenderRequest, ownAgent: string, browserVersion: string) {
  const { options, headers } = request;
  const { mobile, location, screenshot } = options;
  const device = mobile ? PHONE : DESKTOP;
  const acceptLanguage = acceptLanguageOf(request);
  return {
    ...device,
    viewport: screenshot?.viewport ?? device.viewport,
    userAgent: headerOf(headers, "user-agent") ?? browserAgentOf(ownAgent, browserVersion, mobile),
    locale: localeOf(location?.languages?.[0] ?? acceptLanguage),
    timezoneId: timeZoneOf(location?.country?.toUpperCase()),
    extraHTTPHeaders: { "accept-language": acceptLanguage },
  } satisfies BrowserContextOptions;
}

/** A shared worker would send Longline's own User-Agent, so a page that is loaded with the caller's has none. */
export async function keepToCallersAgent(context: BrowserContext, { headers }: RenderRequest): Promise<void> {
  if (headerOf(headers, "user-agent") !== undefined) await context.addInitScript("delete window.SharedWorker");
}

function regionOf(country: string | undefined): Intl.Locale | undefined {
  return country && /^[a-z]{2}$/i.test(country) ? new Intl.Locale("und", { region: country }) : undefined;
}

function languagesOf(location: BrowserOptions["location"]): string[] {
  if (location?.languages?.length) return location.languages;
  const { language = "en", region = "US" } = regionOf(location?.country)?.maximize() ?? {};
  return [`${language}-${region}`, language];
}

function weighted(languages: string[]): string {
  return languages.map((tag, index) => (index === 0 ? tag : `${tag};q=${Math.max(1, 10 - index) / 10}`)).join(",");
}

export function localeOf(acceptLanguage: string): string {
  return /^[a-z]{2,3}(-[a-z\d]{2,8})*/i.exec(acceptLanguage)?.[0] ?? "en-US";
}

function timeZoneOf(country: string | undefined): string | undefined {
  const region: { region?: string; getTimeZones?(): string[] | undefined } | undefined = regionOf(country);
  return MAIN_TIME_ZONES[country ?? ""] ?? region?.getTimeZones?.()?.[0];
}
