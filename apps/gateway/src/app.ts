import { LonglineError } from "@longline/core";
import type { Assistant, Extracts, Jobs, Monitors, Runtime, Search, Uploads, Webhooks } from "@longline/pipeline";
import { Hono } from "hono";
import { requestId } from "hono/request-id";
import { createFirecrawlApi } from "./firecrawl/api.ts";
import type { Api, GatewayEnv, Route } from "./http/api.ts";
import { type AssetReader, assetRoute } from "./http/assets.ts";
import { localOnly } from "./http/local-only.ts";
import { type Gate, mountRoutes } from "./http/mount.ts";
import { observe } from "./http/observe.ts";
import { openApiRoutes } from "./openapi/routes.ts";
import { createReaderApi } from "./reader/api.ts";

const RETRY_AFTER_SECONDS = 2;

export interface AppDeps extends Pick<Runtime, "settings" | "log" | "registry" | "answerOps"> {
  gate: Gate;
  jobs: Jobs;
  assistant: Assistant;
  search: Search;
  extracts: Extracts;
  monitors: Monitors;
  assets: AssetReader;
  uploads: Uploads;
  streamRoutes: Route[];
  /** Routes that bring their own dependencies. Their path chooses their error envelope. */
  moreRoutes?: Route[];
  webhooks: Webhooks;
}

export function createApp(deps: AppDeps): Hono<GatewayEnv> & { served: Route[] } {
  const { settings, log, registry, jobs, assets, uploads, webhooks, streamRoutes, moreRoutes = [] } = deps;
  const { assistant, search, extracts, monitors } = deps;
  const shared = { jobs, server: settings, publicUrl: settings.publicUrl };
  const firecrawl = createFirecrawlApi({ ...shared, uploads, assistant, search, extracts, monitors });
  // The first one that owns a path chooses its error envelope, also for refusals made before any route is reached.
  const apis: Api[] = [createReaderApi({ ...shared, webhooks, streamRoutes }), firecrawl];
  const apiOf = (path: string) => apis.find((api) => api.owns(path)) ?? firecrawl;

  const app = new Hono<GatewayEnv>({ strict: false });
  app.use(requestId(), observe({ log, registry }));
  if (settings.apiKey === undefined) app.use(localOnly(settings.publicUrl));
  const routes = [...opsRoutes(deps), assetRoute(assets), ...moreRoutes, ...apis.flatMap((api) => api.routes)];
  routes.push(...openApiRoutes([...routes], (path) => apiOf(path) !== firecrawl));
  mountRoutes(app, routes, deps.gate);
  app.all("*", (c) => {
    throw noSuchRoute(c.req.path);
  });

  app.onError((thrown, c) => {
    // What an unexpected error says may be private. It goes to the log, with this request's line.
    const error =
      thrown instanceof LonglineError
        ? thrown
        : new LonglineError("internal_error", `Internal error. The log has the cause under ${c.var.requestId}.`);
    if (error.code === "unavailable") c.header("retry-after", String(RETRY_AFTER_SECONDS));
    if (error.limit && "retryAfterSeconds" in error.limit) c.header("retry-after", `${error.limit.retryAfterSeconds}`);
    if (error.code === "unauthorized") c.header("www-authenticate", "Bearer");
    const { status, body } = apiOf(c.req.path).presentError(error, c.req.path);
    return c.json(body, status);
  });
  return Object.assign(app, { served: routes });
}

const noSuchRoute = (path: string) => new LonglineError("not_found", `There is no route ${path}.`);

function opsRoutes({ settings, answerOps }: AppDeps): Route[] {
  // Metrics that have a port of their own stay off the one that faces the public.
  const paths = ["/healthz", "/readyz", ...(settings.metricsPort === undefined ? ["/metrics"] : [])];
  return paths.map((path) => ({
    method: "GET",
    path,
    needsKey: false,
    polled: true,
    async handle(c) {
      const answer = await answerOps(path);
      if (!answer) throw noSuchRoute(path);
      return c.newResponse(answer.body, answer);
    },
  }));
}
