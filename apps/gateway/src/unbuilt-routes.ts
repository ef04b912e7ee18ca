import { LonglineError } from "@longline/core";
import { VERSIONS } from "./firecrawl/versions.ts";
import type { GatewayContext } from "./http/context.ts";
import { createRoutes, describe, type Routes } from "./http/routing.ts";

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
  // Reader's
  ...["/v1/usage/history", "/v1/sessions/*", "/v1/queue/status"],
];

const refusing = (reason: string) => (c: GatewayContext) => {
  throw new LonglineError("not_implemented", `${c.req.path} ${reason}.`);
};

/** Routes that clients know. A 501 tells them that their URL is right and the feature is missing. */
export function unbuiltRoutes(): Routes {
  const routes = createRoutes();
  const described = describe({ summary: "Say that a feature is missing", access: "unbuilt", unlisted: true });
  for (const path of CLOUD_ONLY) routes.all(path, described, refusing("exists only in Firecrawl's cloud"));
  for (const path of UNBUILT) routes.all(path, described, refusing("is not supported by this version of Longline"));
  return routes;
}
