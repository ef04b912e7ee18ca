import type { Extracts, Monitors, Search, Uploads } from "@longline/pipeline";
import type { Api, GatewayContext } from "../http/api.ts";
import { publicBaseOf } from "../http/public-url.ts";
import { createLargeBodyReader } from "../input/json-body.ts";
import { monitorRoutes } from "../monitors/routes.ts";
import { searchRoute } from "../search/route.ts";
import { batchRoute } from "./batch.ts";
import { batchUploadRoutes } from "./batch-upload.ts";
import { crawlRoute } from "./crawl.ts";
import { presentError } from "./errors.ts";
import { extractRoutes } from "./extract.ts";
import { jobRoutes } from "./job-routes.ts";
import { mapRoute } from "./map.ts";
import { paramsPreviewRoutes } from "./params-preview.ts";
import { parseRoutes } from "./parse.ts";
import { scrapeRoute, storedScrapeRoute } from "./scrape.ts";
import type { RouteDeps } from "./submit-route.ts";
import { UNBUILT_ROUTES } from "./unbuilt-routes.ts";
import { VERSIONS } from "./versions.ts";

interface Deps extends Pick<RouteDeps, "jobs" | "assistant" | "server"> {
  search: Search;
  extracts: Extracts;
  monitors: Monitors;
  uploads: Uploads;
  publicUrl: string | undefined;
}

/** Firecrawl's v2 and v1, with fastCRW's additions: one set of routes, served under each version's prefix. */
export function createFirecrawlApi({ uploads, publicUrl, search, extracts, monitors, ...core }: Deps): Api {
  const urlFor = (c: GatewayContext, path: string) => publicBaseOf(c.req, publicUrl) + path;
  const readLargeBody = createLargeBodyReader();
  const routes = VERSIONS.flatMap((version) => {
    const deps = { ...core, version, urlFor };
    return [
      scrapeRoute(deps),
      storedScrapeRoute(deps),
      batchRoute(deps, readLargeBody),
      ...batchUploadRoutes(deps),
      crawlRoute(deps),
      mapRoute(deps),
      searchRoute(deps, search),
      ...extractRoutes(deps, extracts),
      ...(version.dialect === "firecrawl-v2" ? monitorRoutes(deps, monitors) : []),
      // Before the jobs' routes, which would read its name as an id.
      ...paramsPreviewRoutes(deps),
      ...jobRoutes(deps),
    ];
  });
  return {
    routes: [...UNBUILT_ROUTES, ...routes, ...parseRoutes(uploads, core)],
    owns: (path) => VERSIONS.some(({ prefix }) => path.startsWith(`${prefix}/`)),
    presentError,
  };
}
