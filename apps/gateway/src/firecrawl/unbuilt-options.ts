import { LonglineError } from "@longline/core";
import { z } from "zod";
import { flag } from "../input/fields.ts";
import { nameOf, type Path } from "../input/invalid-input.ts";
import { isObject } from "../input/parse-input.ts";

interface Unbuilt<Value = unknown> {
  schema: z.ZodType<Value>;
  /** Whether this value asks for something that Longline does not do. */
  isUnmet(value: Value): boolean;
  reason: string;
}

const refused = <Value>(
  schema: z.ZodType<Value>,
  reason: string,
  isUnmet = (value: Value) => value !== false,
): Unbuilt => ({ schema, isUnmet, reason });
const accepted = (schema: z.ZodType) => refused(schema, "", () => false);

const anything = z.unknown();

const NO_SAFEGUARD = "this safeguard is not built";

/**
 * Options that clients send and nothing acts on. An option that is in neither this table
 * nor a request's schema is harmless to leave out, and is named in `warning`.
 */
const UNBUILT = {
  agent: refused(anything, "no agent is built in"),

  checkPromptInjection: refused(flag, NO_SAFEGUARD),
  lockdown: refused(flag, NO_SAFEGUARD),
  redactPII: refused(anything, NO_SAFEGUARD),
  threatProtection: refused(anything, NO_SAFEGUARD, (value) =>
    isObject(value) ? value.mode !== "off" : value !== false,
  ),

  alexandria: refused(anything, "it exists only in Firecrawl's cloud"),

  // Hints for Firecrawl's own engines, which change no result here.
  useIndex: accepted(flag),
  fastMode: accepted(flag),
};

export const UNBUILT_FORMATS = ["branding", "product", "menu", "audio", "video"];

export const UNBUILT_FIELDS = Object.fromEntries(
  Object.entries(UNBUILT).map(([name, { schema }]) => [name, schema.meta({ hidden: true })]),
) as Record<keyof typeof UNBUILT, z.ZodType>;

export type Options = Partial<Record<keyof typeof UNBUILT, unknown>> & {
  formats?: { type: string; checkPromptInjection?: boolean | undefined }[] | undefined;
};

/** Throws `not_implemented` naming every refused option of a request. */
export function refuseUnbuilt(request: Options & { scrapeOptions?: Options | undefined }): void {
  const { scrapeOptions = {} } = request;
  const issues = [...unmetIn(request, []), ...unmetIn(scrapeOptions, ["scrapeOptions"])];
  if (issues.length > 0) {
    const message = issues.map((issue) => `${nameOf(issue.path)}: ${issue.message}`).join("; ");
    throw new LonglineError("not_implemented", message, { issues });
  }
}

function* unmetIn(options: Options, at: Path) {
  for (const name of Object.keys(UNBUILT) as (keyof typeof UNBUILT)[]) {
    const { isUnmet, reason } = UNBUILT[name];
    if (options[name] === undefined || !isUnmet(options[name])) continue;
    yield { path: [...at, name], message: `is not supported (${reason})` };
  }
  if (options.formats?.some((format) => format.checkPromptInjection)) {
    yield { path: [...at, "formats"], message: `checkPromptInjection is not supported (${NO_SAFEGUARD})` };
  }
  for (const format of new Set(options.formats?.map(({ type }) => type))) {
    if (!UNBUILT_FORMATS.includes(format)) continue;
    yield { path: [...at, "formats"], message: `the format ${format} is not supported` };
  }
}
