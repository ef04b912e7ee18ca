import { DEFAULT_SCRAPE_OPTIONS, type MapLink } from "@longline/core";
import { z } from "zod";
import type { Deps } from "../deps.ts";
import { either, listOf, object, string, success, uuid } from "../http/json-schema.ts";
import { createRoutes, describe, type Routes } from "../http/routing.ts";
import { text, whole } from "../input/fields.ts";
import { invalidInput } from "../input/invalid-input.ts";
import { LIMITS } from "../input/limits.ts";
import { firstGiven } from "../input/parse-input.ts";
import { readTarget } from "../input/targets.ts";
import { DNS_NOTE, FIRECRAWL_ERROR } from "./answers.ts";
import { warnOfBrowserOptions } from "./browser-options.ts";
import { DiscoveryFields, toCrawlOptions } from "./discovery-options.ts";
import { LoadFields, toLoadOptions } from "./scrape-options.ts";
import { submission } from "./submit.ts";
import type { Version } from "./versions.ts";

const DEFAULT_LINKS = 5_000;

const MapBody = z.object({
  url: z.string(),
  search: text.optional(),
  limit: whole(1, LIMITS.mapLinks).optional(),
  ...DiscoveryFields.shape,
  ...LoadFields.shape,
});

/** Firecrawl's v1 lists bare URLs, and fastCRW reads them from `data.links`. */
const V1_LINKS = {
  fields: { links: listOf(string), data: object({ links: listOf(string) }) },
  present(found: MapLink[]) {
    const links = found.map((link) => link.url);
    return { links, data: { links } };
  },
};

const V2_LINKS = {
  fields: { links: listOf(object({ url: string }, { title: string, description: string })) },
  present: (links: MapLink[]) => ({ links }),
};

export function mapRoute({ jobs }: Deps, version: Version): Routes {
  const { fields, present } = version.dialect === "firecrawl-v1" ? V1_LINKS : V2_LINKS;
  return createRoutes().post(
    "/map",
    describe({
      tag: "Crawl",
      summary: "List a site's URLs",
      access: "startsJob",
      description: DNS_NOTE,
      body: { name: "MapRequest", schema: MapBody, example: { url: "https://example.com", limit: 100 } },
      takesIdempotencyKey: true,
      answers: { 200: either(success({ id: uuid, ...fields }), FIRECRAWL_ERROR) },
    }),
    submission(version, MapBody, async (body, { c, caller, warnings }) => {
      const { maxDiscoveryDepth, maxDepth, limit = DEFAULT_LINKS } = body;
      const maxHops = firstGiven({ maxDiscoveryDepth, maxDepth }, warnings) ?? null;
      warnOfBrowserOptions(body, "a map reads its pages without a browser", warnings);
      const load = toLoadOptions({ ...body, timeout: timeoutMsOf(body.timeout, version) }, version, warnings);
      const request = {
        target: readTarget(body.url),
        scrape: { ...DEFAULT_SCRAPE_OPTIONS, ...load },
        crawl: toCrawlOptions(body, { limit, maxHops, allowSubdomains: true, ignoreQueryParameters: true }, warnings),
        search: body.search?.trim() || null,
      };
      const { id, links, warning } = await jobs.map(request, caller);
      c.set("jobId", id);

      if (warning) warnings.push(warning);
      return { id, ...present(links) };
    }),
  );
}

function timeoutMsOf(timeout: number | undefined, version: Version): number | undefined {
  if (timeout === undefined) return undefined;
  const timeoutMs = version.mapTimeoutMs(timeout);
  if (timeoutMs <= LIMITS.timeoutMs) return timeoutMs;
  const message = `counts as seconds when under 1000, and must be at most ${LIMITS.timeoutMs / 1_000} seconds`;
  throw invalidInput([{ path: ["timeout"], message }]);
}
