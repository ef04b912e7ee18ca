import { DEFAULT_SCRAPE_OPTIONS } from "@longline/core";
import { z } from "zod";
import type { Route } from "../http/api.ts";
import { text, whole } from "../input/fields.ts";
import { invalidInput } from "../input/invalid-input.ts";
import { LIMITS } from "../input/limits.ts";
import { firstGiven } from "../input/parse-input.ts";
import { readTarget } from "../input/targets.ts";
import { warnOfBrowserOptions } from "./browser-options.ts";
import { DiscoveryFields, toCrawlOptions } from "./discovery-options.ts";
import { LoadFields, toLoadOptions } from "./scrape-options.ts";
import { type RouteDeps, submitRoute } from "./submit-route.ts";
import type { Version } from "./versions.ts";

const DEFAULT_LINKS = 5_000;

const MapBody = z.object({
  url: z.string(),
  search: text.optional(),
  limit: whole(1, LIMITS.mapLinks).optional(),
  ...DiscoveryFields.shape,
  ...LoadFields.shape,
});

export function mapRoute({ jobs, version }: RouteDeps): Route {
  return submitRoute(version, {
    path: "/map",
    body: MapBody,
    async submit(body, { c, caller, warnings }) {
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
      return { id, ...version.presentLinks(links) };
    },
  });
}

function timeoutMsOf(timeout: number | undefined, version: Version): number | undefined {
  if (timeout === undefined) return undefined;
  const timeoutMs = version.mapTimeoutMs(timeout);
  if (timeoutMs <= LIMITS.timeoutMs) return timeoutMs;
  const message = `counts as seconds when under 1000, and must be at most ${LIMITS.timeoutMs / 1_000} seconds`;
  throw invalidInput([{ path: ["timeout"], message }]);
}
