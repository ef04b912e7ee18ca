import { LonglineError } from "@longline/core";
import type { Hono } from "hono";
import type { GatewayEnv, Route } from "./api.ts";
import type { Authenticate } from "./auth.ts";

/** Serves each route behind its key check. A known path with another method is a 405. */
export function mountRoutes(app: Hono<GatewayEnv>, routes: Route[], authenticate: Authenticate): void {
  for (const [path, siblings] of Map.groupBy(routes, (route) => route.path)) {
    const allow = siblings.map(({ method }) => (method === "GET" ? "GET, HEAD" : method)).join(", ");

    app.all(path, async (c) => {
      const method = c.req.method === "HEAD" ? "GET" : c.req.method;
      const route = siblings.find((sibling) => sibling.method === method || sibling.method === "ANY");
      if (!route) {
        c.header("allow", allow);
        throw new LonglineError("method_not_allowed", `${c.req.path} takes ${allow}, not ${c.req.method}.`);
      }
      c.set("route", route);
      if (route.needsKey !== false) c.set("teamId", (await authenticate(c.req)).teamId);
      return route.handle(c);
    });
  }
}
