import { LonglineError } from "@longline/core";
import { type Context, Hono, type MiddlewareHandler } from "hono";
import { matchedRoutes } from "hono/route";
import { TrieRouter } from "hono/router/trie-router";
import type { RouterRoute } from "hono/types";
import type { GatewayEnv } from "./context.ts";
import type { Description, Route } from "./description.ts";

type Described = MiddlewareHandler<GatewayEnv> & { description: Description };

type AddRoute = <Path extends string>(
  path: Path,
  described: Described,
  handler: (c: Context<GatewayEnv, Path>) => Response | Promise<Response>,
) => Routes;

/** A Hono app, typed so that a route cannot be added without `describe`. */
export interface Routes extends Record<"get" | "post" | "put" | "patch" | "delete" | "all", AddRoute> {
  /** Exists only in the type, so that a plain Hono app does not pass for one. */
  readonly isDescribed: true;
}

export const createRoutes = () => new Hono<GatewayEnv>() as unknown as Routes;
export const asHono = (routes: Routes) => routes as unknown as Hono<GatewayEnv>;

/** A middleware that only carries a route's description. The key check, the log and the OpenAPI document read it. */
export function describe(description: Description): Described {
  const pass: MiddlewareHandler<GatewayEnv> = (_c, next) => next();
  return Object.assign(pass, { description });
}

/** Hono keeps an entry for each middleware and handler. The first of a route's entries must be its description. */
function routeOf({ method, path, handler }: RouterRoute): Route {
  const { description } = handler as Partial<Described>;
  if (!description) throw new Error(`The route ${method} ${path} has no description.`);
  return { ...description, method, path };
}

export function listRoutes(app: Hono<GatewayEnv>): Route[] {
  // `Routes` adds two entries for each route: its description, and then its handler.
  return app.routes.filter((_entry, index) => index % 2 === 0).map(routeOf);
}

const isAppWide = ({ method, path }: RouterRoute) => method === "ALL" && path === "/*";

/** Tells later middleware which route Hono has matched. A route with no description is never served. */
export const identifyRoute: MiddlewareHandler<GatewayEnv> = (c, next) => {
  const matched = matchedRoutes(c).find((entry) => !isAppWide(entry));
  c.set("route", matched && routeOf(matched));
  return next();
};

/**
 * Answers 405 if the first pattern that fits the path lacks the request's method. Hono's `methodNotAllowed` acts only
 * when no route matches, and so would let `DELETE /crawl/active` through to `DELETE /crawl/:id`.
 */
export function refuseOtherMethods(routes: Route[]): MiddlewareHandler<GatewayEnv> {
  const methodsByPath = new TrieRouter<string[]>();
  for (const [path, siblings] of Map.groupBy(routes, (route) => route.path)) {
    const methods = siblings.flatMap(({ method }) => (method === "GET" ? ["GET", "HEAD"] : [method]));
    methodsByPath.add("ALL", path, methods);
  }

  return (c, next) => {
    const [matches] = methodsByPath.match("ALL", c.req.path);
    const methods = matches[0]?.[0];
    if (!methods || methods.includes(c.req.method) || methods.includes("ALL")) return next();
    const allow = methods.join(", ");
    c.header("allow", allow);
    throw new LonglineError("method_not_allowed", `${c.req.path} takes ${allow}, not ${c.req.method}.`);
  };
}

export const noSuchRoute = (path: string) => new LonglineError("not_found", `There is no route ${path}.`);
