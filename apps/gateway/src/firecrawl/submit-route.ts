import type { ScrapeOptions } from "@longline/core";
import type { Assistant, Caller, Jobs } from "@longline/pipeline";
import type { z } from "zod";
import type { GatewayContext, Route } from "../http/api.ts";
import { callerOf, warningOf } from "../http/calls.ts";
import { type BodyReader, readSmallBody } from "../input/json-body.ts";
import type { ServerModel } from "../input/model-fields.ts";
import { parseInput } from "../input/parse-input.ts";
import { type ScrapeFields, toScrapeOptions } from "./scrape-options.ts";
import { type Options, reviewUnbuilt } from "./unbuilt-options.ts";
import type { Version } from "./versions.ts";

export interface RouteDeps {
  jobs: Jobs;
  assistant: Assistant;
  server: ServerModel;
  version: Version;
  /** The absolute URL at which this request's caller reaches `path`. */
  urlFor(c: GatewayContext, path: string): string;
}

/** `neededBy` names what needs a model apart from the formats. */
export function scrapeOptionsOf(
  fields: z.output<typeof ScrapeFields>,
  { version, urlFor, server }: Omit<RouteDeps, "jobs" | "assistant">,
  { c, warnings }: { c: GatewayContext; warnings: string[] },
  neededBy?: string,
): ScrapeOptions {
  return toScrapeOptions(fields, version, urlFor(c, ""), warnings, { server, neededBy });
}

interface Submission<Body> {
  path: string;
  body: z.ZodType<Body>;
  readBody?: BodyReader;
  /**
   * Gives the answer's fields. A repeat under an idempotency key runs this again and gets the
   * first call's job, so the answer may depend on nothing but the request and that job.
   */
  submit(body: Body, call: { c: GatewayContext; caller: Caller; warnings: string[] }): Promise<object>;
}

/** A POST that hands work to the cluster. Nothing is submitted until the whole body has been accepted. */
export function submitRoute<Body extends object & Options>(
  version: Version,
  { path, body: schema, readBody = readSmallBody, submit }: Submission<Body>,
): Route {
  const route = version.prefix + path;
  return {
    method: "POST",
    path: route,
    body: schema,
    handle: (c) =>
      readBody(c.req.raw, async ({ text, value }) => {
        const warnings: string[] = [];
        const body = parseInput(schema, value, warnings);
        reviewUnbuilt(body);

        const caller = callerOf(c, { dialect: version.dialect, route, body: text, warnings });

        const answer = await submit(body, { c, caller, warnings });
        return c.json({ success: true, ...answer, warning: warningOf(warnings) });
      }),
  };
}
