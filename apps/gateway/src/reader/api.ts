import type { Jobs, Webhooks } from "@longline/pipeline";
import { unbuiltRoute } from "../firecrawl/unbuilt-routes.ts";
import type { Api, GatewayContext, Route } from "../http/api.ts";
import { publicBaseOf } from "../http/public-url.ts";
import type { ServerModel } from "../input/model-fields.ts";
import { presentError } from "./errors.ts";
import { jobRoutes } from "./job-routes.ts";
import { readRoute } from "./read.ts";
import { deliveryRoutes } from "./webhooks/delivery-routes.ts";
import { subscriptionRoutes } from "./webhooks/subscription-routes.ts";

const OWN_PATH = /^\/v1\/(read|jobs|events|webhooks|deliveries|usage|sessions|queue)(\/|$)/;
const UNBUILT = ["/v1/usage/history", "/v1/sessions/*", "/v1/queue/status"];

interface Deps {
  jobs: Jobs;
  server: ServerModel;
  webhooks: Webhooks;
  streamRoutes: Route[];
  publicUrl: string | undefined;
}

/** Reader's API. It shares the prefix /v1 with Firecrawl's, but no path. */
export function createReaderApi({ jobs, server, webhooks, streamRoutes, publicUrl }: Deps): Api {
  const urlFor = (c: GatewayContext, path: string) => publicBaseOf(c.req, publicUrl) + path;
  return {
    routes: [
      readRoute(jobs, server),
      ...jobRoutes({ jobs, urlFor }),
      ...subscriptionRoutes({ webhooks }),
      ...deliveryRoutes({ jobs, webhooks, urlFor }),
      ...streamRoutes,
      ...UNBUILT.map(unbuiltRoute),
    ],
    owns: (path) => OWN_PATH.test(path),
    presentError,
  };
}
