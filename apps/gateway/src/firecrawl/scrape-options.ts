import { isConnectionHeader, type ScrapeOptions } from "@longline/core";
import { z } from "zod";
import { flag, headers, languageTag, list, whole } from "../input/fields.ts";
import { invalidInput } from "../input/invalid-input.ts";
import { LIMITS } from "../input/limits.ts";
import { firstGiven } from "../input/parse-input.ts";
import { BrowserFields, fixedWaitMsOf, toBrowserOptions } from "./browser-options.ts";
import { ContentFields, toContentOptions } from "./content-options.ts";
import type { ModelAccess } from "./enrich-options.ts";
import { UNBUILT_FIELDS } from "./unbuilt-options.ts";
import type { Version } from "./versions.ts";

const POOLS = {
  basic: "basic",
  standard: "basic",
  stealth: "stealth",
  enhanced: "stealth",
  premium: "stealth",
  auto: "auto",
} as const;

export const ProxyFields = z
  .object({
    proxy: z
      .enum(Object.keys(POOLS) as (keyof typeof POOLS)[], {
        error: "must be basic, auto, stealth or enhanced; a request cannot bring its own proxy",
      })
      .transform((name) => POOLS[name]),
    stealth: flag,
  })
  .partial();

const country = z
  .string()
  // Firecrawl's own default is `us-generic`.
  .regex(/^[a-z]{2}(-generic)?$/i, "must be a two-letter code such as DE")
  .transform((code) => code.slice(0, 2).toUpperCase())
  // JSON Schema has no flag for ignoring case.
  .meta({ pattern: "^[A-Za-z]{2}(-generic)?$" });

/** How to load a page. Every kind of request takes these. */
export const LoadFields = z
  .object({
    headers,
    timeout: whole(1, LIMITS.timeoutMs),
    deadlineMs: whole(1, LIMITS.timeoutMs),
    skipTlsVerification: flag,
    maxAge: whole(0, Number.MAX_SAFE_INTEGER),
    storeInCache: flag,
    zeroDataRetention: flag,
    location: z.object({ country, languages: list(languageTag) }).partial(),
    country,
    // The names that clients give themselves.
    origin: z.string(),
    integration: z.string(),
    ...ProxyFields.shape,
    ...BrowserFields.shape,
    ...UNBUILT_FIELDS,
  })
  .partial();

export const ScrapeFields = z
  .object({ ...ContentFields.shape, ...LoadFields.shape })
  .meta({ component: "ScrapeOptions" });

type Fields = z.output<typeof ScrapeFields>;
type Location = ScrapeOptions["location"];

/** `publicUrl` is where this request's caller reaches the gateway. */
export function toScrapeOptions(
  fields: Fields,
  version: Version,
  publicUrl: string,
  warnings: string[],
  access: ModelAccess = { server: {} },
): ScrapeOptions {
  const load = toLoadOptions(fields, version, warnings);
  const waitMs = fixedWaitMsOf(fields);
  const isTimeoutGiven = fields.timeout !== undefined || fields.deadlineMs !== undefined;
  if (isTimeoutGiven && waitMs >= load.timeoutMs) {
    const message = `must be longer than the ${waitMs} ms that waitFor and actions wait`;
    throw invalidInput([{ path: [fields.timeout === undefined ? "deadlineMs" : "timeout"], message }]);
  }
  const content = toContentOptions(fields, access, warnings);
  if (content.changes && fields.maxAge)
    warnings.push("maxAge was ignored, because changeTracking always fetches afresh.");
  return {
    ...content,
    ...toBrowserOptions(fields, publicUrl, warnings),
    ...load,
    maxAgeMs: content.changes ? 0 : (fields.maxAge ?? version.defaults.maxAgeMs),
    storeInCache: fields.storeInCache ?? true,
    timeoutMs: load.timeoutMs + (isTimeoutGiven ? 0 : waitMs),
  };
}

/** What applies to a request whichever engine makes it. */
export function toLoadOptions(fields: Fields, { defaults }: Version, warnings: string[]) {
  const { timeout, deadlineMs, proxy } = fields;
  const location = locationOf(fields, warnings);
  const stealth = fields.stealth ? "stealth" : undefined;
  return {
    headers: headersOf(fields, location, warnings),
    timeoutMs: firstGiven({ timeout, deadlineMs }, warnings) ?? defaults.timeoutMs,
    skipTlsVerification: fields.skipTlsVerification ?? defaults.skipTlsVerification,
    proxy: firstGiven<typeof proxy>({ proxy, stealth }, warnings) ?? defaults.proxy,
    ...(location && { location }),
    ...(fields.zeroDataRetention && { zeroDataRetention: true }),
  };
}

function locationOf({ location = {}, country: alias }: Fields, warnings: string[]): Location {
  const code = firstGiven({ "location.country": location.country, country: alias }, warnings);
  const languages = (location.languages ?? []).map((tag) => tag.replaceAll("_", "-"));
  if (!code && languages.length === 0) return undefined;
  return { ...(code && { country: code }), ...(languages.length > 0 && { languages }) };
}

function headersOf({ headers: given = {} }: Fields, location: Location, warnings: string[]): Record<string, string> {
  const kept: Record<string, string> = {};
  for (const [name, value] of Object.entries(given)) {
    if (isConnectionHeader(name)) warnings.push(`The header ${name} was ignored: it belongs to the connection.`);
    else kept[name] = value;
  }

  if (!location) return kept;
  if (Object.keys(kept).some((name) => name.toLowerCase() === "accept-language")) {
    if (location.languages) {
      warnings.push("location.languages was ignored, because the header Accept-Language is also given.");
    }
    return kept;
  }
  const languages = location.languages ?? languagesOf(location.country);
  return { ...kept, "Accept-Language": languages.map(weighted).join(",") };
}

/** The language that most people read in a country, as spoken there and in general. */
function languagesOf(region: string | undefined): string[] {
  const { language } = new Intl.Locale("und", { region }).maximize();
  return [`${language}-${region}`, language];
}

const weighted = (tag: string, rank: number) => (rank === 0 ? tag : `${tag};q=0.${Math.max(1, 10 - rank)}`);
