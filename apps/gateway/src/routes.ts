import { Hono } from "hono";
import { cacheRoutes } from "./admin/cache-routes.ts";
import { keyRoutes } from "./admin/key-routes.ts";
import { policyRoutes } from "./admin/policy-routes.ts";
import { teamRoutes } from "./admin/team-routes.ts";
import { consoleDeliveriesRoute } from "./console/deliveries-route.ts";
import { domainsRoute } from "./console/domains-route.ts";
import { consoleFileRoutes } from "./console/files.ts";
import { consoleJobRoutes } from "./console/job-routes.ts";
import { consoleOverviewRoutes } from "./console/overview-routes.ts";
import { consoleSeriesRoutes } from "./console/series-routes.ts";
import type { Deps } from "./deps.ts";
import { destinationRoutes } from "./destinations/routes.ts";
import { batchRoute } from "./firecrawl/batch.ts";
import { batchUploadRoutes } from "./firecrawl/batch-upload.ts";
import { crawlRoute } from "./firecrawl/crawl.ts";
import { extractRoutes } from "./firecrawl/extract.ts";
import { firecrawlJobRoutes } from "./firecrawl/job-routes.ts";
import { mapRoute } from "./firecrawl/map.ts";
import { paramsPreviewRoutes } from "./firecrawl/params-preview.ts";
import { parseRoutes } from "./firecrawl/parse.ts";
import { scrapeRoutes } from "./firecrawl/scrape.ts";
import { VERSIONS, type Version } from "./firecrawl/versions.ts";
import { assetRoute } from "./http/assets.ts";
import type { GatewayEnv } from "./http/context.ts";
import { opsRoutes } from "./http/ops-routes.ts";
import { asHono, listRoutes, type Routes } from "./http/routing.ts";
import { checkRoutes } from "./monitors/check-routes.ts";
import { monitorRoutes } from "./monitors/monitor-routes.ts";
import { documentRoute } from "./openapi/document-route.ts";
import { referencePageRoutes } from "./openapi/reference-page.ts";
import { firecrawlPauseRoutes, readerPauseRoutes } from "./pause-routes.ts";
import { exportRoute } from "./reader/export-route.ts";
import { readerJobRoutes } from "./reader/job-routes.ts";
import { readRoute } from "./reader/read.ts";
import { deliveryRoutes } from "./reader/webhooks/delivery-routes.ts";
import { subscriptionRoutes } from "./reader/webhooks/subscription-routes.ts";
import { searchRoute } from "./search/route.ts";
import { firecrawlGoneRoute, seriesRoutes } from "./series/routes.ts";
import { firecrawlSkippedRoute, readerSkippedRoute } from "./skipped-routes.ts";
import { readerStreamRoutes } from "./streams/reader-routes.ts";
import { unbuiltRoutes } from "./unbuilt-routes.ts";
import { activityRoute } from "./usage/activity-route.ts";
import { creditRoutes, readerUsageRoutes } from "./usage/credit-routes.ts";
import { feedbackRoutes } from "./usage/feedback-routes.ts";
import { loadRoutes } from "./usage/load-routes.ts";

// In both lists, a fixed path such as /crawl/active must come before a pattern that fits it, such as /crawl/:id.

/** Firecrawl's API, with fastCRW's additions. Each is served under both /v2 and /v1, so its paths have no prefix. */
const IN_EACH_VERSION: ((deps: Deps, version: Version) => Routes)[] = [
  scrapeRoutes,
  parseRoutes,
  batchRoute,
  batchUploadRoutes,
  crawlRoute,
  paramsPreviewRoutes,
  firecrawlJobRoutes,
  firecrawlGoneRoute,
  firecrawlSkippedRoute,
  firecrawlPauseRoutes,
  mapRoute,
  searchRoute,
  extractRoutes,
  creditRoutes,
  loadRoutes,
  activityRoute,
  feedbackRoutes,
];

/** Routes that give their whole path. */
const AT_ROOT: ((deps: Deps) => Routes)[] = [
  monitorRoutes,
  checkRoutes,
  readRoute,
  readerJobRoutes,
  exportRoute,
  readerSkippedRoute,
  readerPauseRoutes,
  readerStreamRoutes,
  seriesRoutes,
  destinationRoutes,
  readerUsageRoutes,
  subscriptionRoutes,
  deliveryRoutes,
  teamRoutes,
  keyRoutes,
  policyRoutes,
  cacheRoutes,
  domainsRoute,
  consoleFileRoutes,
  consoleJobRoutes,
  consoleSeriesRoutes,
  consoleDeliveriesRoute,
  consoleOverviewRoutes,
  opsRoutes,
  assetRoute,
  referencePageRoutes,
  unbuiltRoutes,
];

/** Every route of the gateway, on one Hono app. */
export function createApi(deps: Deps): Hono<GatewayEnv> {
  const api = new Hono<GatewayEnv>();
  for (const version of VERSIONS) {
    for (const routesOf of IN_EACH_VERSION) api.route(version.prefix, asHono(routesOf(deps, version)));
  }
  for (const routesOf of AT_ROOT) api.route("/", asHono(routesOf(deps)));
  return api.route("/", asHono(documentRoute(() => listRoutes(api))));
}
