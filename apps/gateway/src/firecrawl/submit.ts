import type { ScrapeOptions } from "@longline/core";
import type { Caller } from "@longline/pipeline";
import type { z } from "zod";
import type { Deps } from "../deps.ts";
import { callerOf, warningOf } from "../http/calls.ts";
import type { GatewayContext } from "../http/context.ts";
import { urlFor } from "../http/public-url.ts";
import { type BodyReader, readSmallBody } from "../input/json-body.ts";
import { parseInput } from "../input/parse-input.ts";
import { type ScrapeFields, toScrapeOptions } from "./scrape-options.ts";
import { type Options, refuseUnbuilt } from "./unbuilt-options.ts";
import type { Version } from "./versions.ts";

/** One request to one of Firecrawl's routes. */
export interface Call {
  c: GatewayContext;
  version: Version;
  /** Whatever is pushed here ends up in the answer's `warning`. */
  warnings: string[];
}

/** `neededBy` names what needs a model apart from the formats. */
export function scrapeOptionsOf(
  fields: z.output<typeof ScrapeFields> & { onlyChanged?: string | undefined },
  { settings }: Deps,
  { c, version, warnings }: Call,
  neededBy?: string,
): ScrapeOptions {
  if (fields.onlyChanged !== undefined && fields.maxAge) {
    warnings.push("maxAge was ignored, because onlyChanged always asks the site.");
  }
  return toScrapeOptions(fields, version, urlFor(c, settings, ""), warnings, { server: settings, neededBy });
}

/**
 * The handler of a POST that gives work to the cluster. `submit` runs once the whole body has been accepted, and gives
 * the answer's fields. A repeat under an idempotency key runs it again and gets the first call's job, so the answer may
 * depend on nothing but the request and that job.
 */
export function submission<Body extends object & Options>(
  version: Version,
  schema: z.ZodType<Body>,
  submit: (body: Body, call: Call & { caller: Caller }) => Promise<object>,
  readBody: BodyReader = readSmallBody,
) {
  return (c: GatewayContext) =>
    readBody(c.req.raw, async ({ text, value }) => {
      const warnings: string[] = [];
      const body = parseInput(schema, value, warnings);
      refuseUnbuilt(body);

      const caller = callerOf(c, { dialect: version.dialect, route: c.req.path, body: text, warnings });
      const answer = await submit(body, { c, version, caller, warnings });
      return c.json({ success: true, ...answer, warning: warningOf(warnings) });
    });
}
