import type { Deps } from "../deps.ts";
import type { GatewayContext } from "./context.ts";
import { object, string } from "./json-schema.ts";
import { createRoutes, describe, noSuchRoute, type Routes } from "./routing.ts";

const OPS = { tag: "Operations", access: "public", polled: true } as const;
const HEALTH = object({ status: string });

export function opsRoutes({ settings, answerOps }: Deps): Routes {
  const serve = (path: string) => async (c: GatewayContext) => {
    const answer = await answerOps(path);
    if (!answer) throw noSuchRoute(path);
    return c.newResponse(answer.body, answer);
  };

  const routes = createRoutes()
    .get(
      "/healthz",
      describe({ ...OPS, summary: "Check that the process runs", answers: { 200: HEALTH } }),
      serve("/healthz"),
    )
    .get(
      "/readyz",
      describe({ ...OPS, summary: "Check that the gateway can take requests", answers: { 200: HEALTH, 503: HEALTH } }),
      serve("/readyz"),
    );

  // Metrics that have a port of their own stay off the one that faces the public.
  if (settings.metricsPort !== undefined) return routes;
  return routes.get(
    "/metrics",
    describe({ ...OPS, summary: "Read the Prometheus metrics", answers: { 200: "text/plain" } }),
    serve("/metrics"),
  );
}
