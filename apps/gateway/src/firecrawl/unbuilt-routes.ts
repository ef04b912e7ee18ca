import { LonglineError } from "@longline/core";
import type { Route } from "../http/api.ts";
import { VERSIONS } from "./versions.ts";

const inEachVersion = (paths: string[]) => VERSIONS.flatMap(({ prefix }) => paths.map((path) => prefix + path));

const CLOUD_ONLY = inEachVersion([
  ...["/search/research/*", "/search/developer/*", "/search/gov/*"],
  ...["/support/*", "/keyless/*", "/parse/upload-url"],
]);

const UNBUILT = [
  ...inEachVersion(["/scrape/:id/interact", "/browser/*", "/agent/*"]),
  ...["/v1/llmstxt/*", "/v1/deep-research/*", "/v1/monitor/*"],
  // fastCRW's
  ...["/v1/capabilities", "/v1/change-tracking/diff"],
];

const refusing = (reason: string) => (path: string) =>
  ({
    method: "ANY",
    path,
    handle(c) {
      throw new LonglineError("not_implemented", `${c.req.path} ${reason}.`);
    },
  }) satisfies Route;

export const unbuiltRoute = refusing("is not supported by this version of Longline");

/** Routes that clients know. A 501 tells them that their URL is right and the feature is missing. */
export const UNBUILT_ROUTES: Route[] = [
  ...CLOUD_ONLY.map(refusing("exists only in Firecrawl's cloud")),
  ...UNBUILT.map(unbuiltRoute),
];
