import { LonglineError } from "@longline/core";
import { z } from "zod";
import { flag, list, text, whole } from "../input/fields.ts";
import { nameOf, type Path } from "../input/invalid-input.ts";
import { isObject } from "../input/parse-input.ts";

interface Unbuilt<Value = unknown> {
  schema: z.ZodType<Value>;
  /** Whether this value asks for something that Longline does not do. */
  isUnmet(value: Value): boolean;
  /** Refuse when going on would give a wrong result. */
  effect: "refuse" | "warn";
  reason: string;
}

const row =
  (effect: Unbuilt["effect"]) =>
  <Value>(schema: z.ZodType<Value>, reason: string, isUnmet = (value: Value) => value !== false): Unbuilt => ({
    schema,
    isUnmet,
    effect,
    reason,
  });
const refused = row("refuse");
const warned = row("warn");
const met = (schema: z.ZodType) => warned(schema, "", () => false);

const anything = z.unknown();
const proxyTier = z.enum(["basic", "auto", "stealth", "enhanced"], {
  error: "must be basic, auto, stealth or enhanced; a request cannot bring its own proxy",
});

const NO_BROWSER = "pages are fetched over HTTP, with no browser";
const NO_MODEL = "no language model is built in";
const NO_PROXY = "pages are fetched directly, with no proxy";
const NO_PROMISE = "this safeguard is not built";

/**
 * Options that clients send and nothing acts on. An option that is in neither this table
 * nor a request's schema is harmless to leave out, and is named in `warning`.
 */
const UNBUILT = {
  actions: refused(list(anything), NO_BROWSER, (actions) => actions.length > 0),
  mobile: refused(flag, NO_BROWSER),
  renderJs: refused(flag, NO_BROWSER),
  renderer: refused(text, NO_BROWSER, (name) => name !== "auto" && name !== "http"),
  waitFor: refused(whole(0, 60_000), NO_BROWSER, (ms) => ms > 0),

  agent: refused(anything, NO_MODEL),
  extract: refused(anything, NO_MODEL),
  jsonOptions: refused(anything, NO_MODEL),
  jsonSchema: refused(anything, NO_MODEL),
  prompt: refused(anything, NO_MODEL),

  checkPromptInjection: refused(flag, NO_PROMISE),
  lockdown: refused(flag, NO_PROMISE),
  redactPII: refused(anything, NO_PROMISE),
  threatProtection: refused(anything, NO_PROMISE, (value) =>
    isObject(value) ? value.mode !== "off" : value !== false,
  ),
  zeroDataRetention: refused(flag, "results are stored until their job expires"),

  alexandria: refused(anything, "it exists only in Firecrawl's cloud"),
  changeTrackingOptions: refused(anything, "changes are not tracked"),

  proxy: warned(proxyTier, NO_PROXY, (tier) => tier === "stealth" || tier === "enhanced"),
  stealth: warned(flag, NO_PROXY),

  // Every page is fetched afresh, without its subresources.
  maxAge: met(whole(0, Number.MAX_SAFE_INTEGER)),
  storeInCache: met(flag),
  useIndex: met(flag),
  blockAds: met(flag),
  fastMode: met(flag),
};

export const UNBUILT_FORMATS = [
  ...["screenshot", "screenshot@fullPage", "changeTracking"],
  ...["json", "extract", "llm-extract", "summary", "question", "query", "highlights"],
  ...["branding", "product", "menu", "audio", "video"],
];

export const UNBUILT_FIELDS = Object.fromEntries(
  Object.entries(UNBUILT).map(([name, { schema }]) => [name, schema]),
) as Record<keyof typeof UNBUILT, z.ZodType>;

type Options = Partial<Record<keyof typeof UNBUILT, unknown>> & { formats?: { type: string }[] | undefined };

/** Throws `not_implemented` naming every refused option of a request, and adds the others to `warnings`. */
export function reviewUnbuilt(request: Options & { scrapeOptions?: Options | undefined }, warnings: string[]): void {
  const { scrapeOptions = {} } = request;
  const unmet = [...unmetIn(request, []), ...unmetIn(scrapeOptions, ["scrapeOptions"])];

  const issues = unmet.filter(({ effect }) => effect === "refuse").map(({ path, message }) => ({ path, message }));
  if (issues.length > 0) {
    const message = issues.map((issue) => `${nameOf(issue.path)}: ${issue.message}`).join("; ");
    throw new LonglineError("not_implemented", message, { issues });
  }
  for (const { path, message } of unmet) warnings.push(`${nameOf(path)} ${message}.`);
}

function* unmetIn(options: Options, at: Path) {
  for (const name of Object.keys(UNBUILT) as (keyof typeof UNBUILT)[]) {
    const { isUnmet, effect, reason } = UNBUILT[name];
    if (options[name] === undefined || !isUnmet(options[name])) continue;
    const message = `${effect === "refuse" ? "is not supported" : "was ignored"} (${reason})`;
    yield { effect, path: [...at, name], message };
  }
  for (const format of new Set(options.formats?.map(({ type }) => type))) {
    if (!UNBUILT_FORMATS.includes(format)) continue;
    yield { effect: "refuse", path: [...at, "formats"], message: `the format ${format} is not supported` };
  }
}
