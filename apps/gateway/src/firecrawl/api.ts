import type { Jobs, Uploads } from "@longline/pipeline";
import type { Api, GatewayContext } from "../http/api.ts";
import { publicBaseOf } from "../http/public-url.ts";
import { createLargeBodyReader } from "../input/json-body.ts";
import { batchRoute } from "./batch.ts";
import { batchUploadRoutes } from "./batch-upload.ts";
import { crawlRoute } from "./crawl.ts";
import { presentError } from "./errors.ts";
import { jobRoutes } from "./job-routes.ts";
import { mapRoute } from "./map.ts";
import { parseRoutes } from "./parse.ts";
import { scrapeRoute, storedScrapeRoute } from "./scrape.ts";
import { UNBUILT_ROUTES } from "./unbuilt-routes.ts";
import { VERSIONS } from "./versions.ts";

interface Deps {
  jobs: Jobs;
  uploads: Uploads;
  publicUrl: string | undefined;
}

/** Firecrawl's v2 and v1, with fastCRW's additions: one set of routes, served under each version's prefix. */
export function createFirecrawlApi({ jobs, uploads, publicUrl }: Deps): Api {
  const urlFor = (c: GatewayContext, path: string) => publicBaseOf(c.req, publicUrl) + path;
  const readLargeBody = createLargeBodyReader();
  const routes = VERSIONS.flatMap((version) => {
    const deps = { jobs, version, urlFor };
    return [
      scrapeRoute(deps),
      storedScrapeRoute(deps),
      batchRoute(deps, readLargeBody),
      ...batchUploadRoutes(deps),
      crawlRoute(deps),
      mapRoute(deps),
      ...jobRoutes(deps),
    ];
  });
  return {
    // The unbuilt ones come first, or /crawl/params-preview would be read as a job's id.
    routes: [...UNBUILT_ROUTES, ...routes, ...parseRoutes(uploads)],
    owns: (path) => VERSIONS.some(({ prefix }) => path.startsWith(`${prefix}/`)),
    presentError,
  };
}
