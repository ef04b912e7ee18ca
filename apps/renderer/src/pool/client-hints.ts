import type { Transform } from "node:stream";
import { splitMessages } from "./split-messages.ts";

// Chromium sent no client hints before this version.
const FIRST_WITH_HINTS = 89;
// Every Chromium lists a brand like this, so that sites do not rely on the list's form.
const FILLER = { brand: "Not=A?Brand", version: "24.0.0.0" };

/** The first that a User-Agent names is the brand beside Chromium. */
const BRANDS: [token: RegExp, brand: string][] = [
  [/\bLongline\/([\d.]+)/, "Longline"],
  [/\bEdgA?\/([\d.]+)/, "Microsoft Edge"],
  [/\bOPR\/([\d.]+)/, "Opera"],
  [/\bSamsungBrowser\/([\d.]+)/, "Samsung Internet"],
  [/\bYaBrowser\/([\d.]+)/, "YaBrowser"],
  [/\bHeadlessChrome\/([\d.]+)/, "HeadlessChrome"],
  [/\bChrome\/([\d.]+)/, "Google Chrome"],
];

/** Each with its name in client hints, and in `navigator.platform`. */
const SYSTEMS: [token: RegExp, inHints: string, inNavigator: string][] = [
  [/\bAndroid ?([\d.]*)/, "Android", "Linux armv81"],
  [/\biPhone\b/, "iOS", "iPhone"],
  [/\biPad\b/, "iOS", "iPad"],
  [/\bWindows(?: NT ([\d.]+))?/, "Windows", "Win32"],
  [/\bMac OS X ?([\d_.]*)/, "macOS", "MacIntel"],
  [/\bCrOS \S+ ([\d.]+)/, "Chrome OS", "Linux x86_64"],
  [/\bLinux (?:aarch64|arm)/, "Linux", "Linux aarch64"],
  [/\bLinux\b/, "Linux", "Linux x86_64"],
];

function firstNamed<Entry extends [RegExp, ...string[]]>(entries: Entry[], userAgent: string) {
  const entry = entries.find(([token]) => token.test(userAgent));
  return entry && { entry, version: entry[0].exec(userAgent)?.[1] ?? "" };
}

const inThreeParts = (version: string) => version && [...version.split(/[._]/), 0, 0].slice(0, 3).join(".");

/** What the browser says of itself besides its User-Agent. A string that names no Chromium gets no client hints. */
export function hintsFor(userAgent: string) {
  const system = firstNamed(SYSTEMS, userAgent);
  const platform = system?.entry[2];
  const chromium = /Chrome\/(\d[\d.]*)/.exec(userAgent)?.[1] ?? "0";
  const product = firstNamed(BRANDS, userAgent);
  if (!product || Number.parseInt(chromium, 10) < FIRST_WITH_HINTS) return { platform, userAgentMetadata: undefined };

  const own = { brand: product.entry[1], version: product.version };
  const fullVersionList = [{ brand: "Chromium", version: chromium }, own, FILLER];
  const isAndroid = system?.entry[1] === "Android";
  const mobile = /\bMobile\b/.test(userAgent);
  const model = /\bAndroid[^;)]*; ([^;)]+?)(?: Build\/|[;)])/.exec(userAgent)?.[1] ?? "";
  return {
    platform,
    userAgentMetadata: {
      brands: fullVersionList.map(({ brand, version }) => ({ brand, version: version.replace(/\..*/, "") })),
      fullVersionList,
      fullVersion: chromium,
      platform: system?.entry[1] ?? "Unknown",
      platformVersion: inThreeParts(system?.version ?? ""),
      architecture: isAndroid ? "" : /\b(?:aarch64|arm)/i.test(userAgent) ? "arm" : "x86",
      bitness: isAndroid ? "" : "64",
      wow64: userAgent.includes("WOW64"),
      model: model.replace(/[^ -~]/g, ""),
      mobile,
      formFactors: [mobile ? "Mobile" : isAndroid ? "Tablet" : "Desktop"],
    },
  };
}

/**
 * A stream for the commands to the browser, which gives each User-Agent its client hints. Playwright sets the string
 * anew in every frame and worker, with the headless browser's own brands, and has no option for others.
 */
export function withClientHints(): Transform {
  return splitMessages({
    mostBytesOf: () => Number.POSITIVE_INFINITY,
    pass({ head, whole }) {
      if (!whole || !head.includes('"method":"Emulation.setUserAgentOverride"')) return whole;
      const command = JSON.parse(whole.toString());
      Object.assign(command.params, hintsFor(command.params.userAgent));
      return Buffer.from(JSON.stringify(command));
    },
  });
}
