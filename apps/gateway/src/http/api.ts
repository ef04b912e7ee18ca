import type { LonglineError } from "@longline/core";
import type { Context } from "hono";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import type { z } from "zod";
import type { Caller } from "./auth.ts";

export interface GatewayEnv {
  Variables: {
    requestId: string;
    /** Set for every route that needs a key. */
    teamId: string;
    /** Undefined for `LONGLINE_API_KEY`. */
    keyId: string | undefined;
    caller: Caller;
    route: Route | undefined;
    /** The job that the request started or asked about, for the log. */
    jobId: string | undefined;
  };
}

export type GatewayContext = Context<GatewayEnv>;

/** Routes are data, so that one list serves dispatch, `Allow` headers and a description of the API. */
export interface Route {
  method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE" | "ANY";
  /** A Hono pattern. Of two that match, the one listed first wins. */
  path: string;
  /** The schemas that `handle` validates with. */
  body?: z.ZodType;
  query?: z.ZodType;
  /** True unless given. */
  needsKey?: boolean;
  /** Only an administrative key will do. */
  needsAdmin?: boolean;
  /** Clients call it in a loop, so it is logged at debug and the rate limit leaves it alone. */
  polled?: boolean;
  /** The rate limit leaves it alone although it is not polled: it hands over results. */
  unlimited?: boolean;
  handle(c: GatewayContext): Response | Promise<Response>;
}

export type ErrorPresenter = (error: LonglineError, path: string) => { status: ContentfulStatusCode; body: object };

/** A family of routes with one error envelope. */
export interface Api {
  routes: Route[];
  owns(path: string): boolean;
  presentError: ErrorPresenter;
}
