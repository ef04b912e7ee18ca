import { LonglineError } from "@longline/core";
import type { RateLimiter } from "@longline/pipeline";
import type { Hono } from "hono";
import type { GatewayContext, GatewayEnv, Route } from "./api.ts";
import type { Authenticate } from "./auth.ts";

export interface Gate {
  authenticate: Authenticate;
  limitRate: RateLimiter;
}

async function admit(c: GatewayContext, route: Route, { authenticate, limitRate }: Gate): Promise<void> {
  const caller = await authenticate(c.req);
  c.set("caller", caller);
  c.set("teamId", caller.teamId);
  c.set("keyId", caller.keyId);
  if (route.needsAdmin && !caller.admin) throw new LonglineError("forbidden", `${c.req.path} needs an admin key.`);
  // A 429 on a poll makes the SDKs give up a job or lose its pages, and an operator must be able to lift a limit.
  if (route.polled || route.unlimited || route.needsAdmin) return;

  const allowance = await limitRate(caller);
  if (!allowance) return;
  c.header("x-ratelimit-limit", String(allowance.limit));
  c.header("x-ratelimit-remaining", String(allowance.remaining));
  if (allowance.refusal) throw allowance.refusal;
}

/** Serves each route behind its key check and rate limit. A known path with another method is a 405. */
export function mountRoutes(app: Hono<GatewayEnv>, routes: Route[], gate: Gate): void {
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
      if (route.needsKey !== false) await admit(c, route, gate);
      return route.handle(c);
    });
  }
}
