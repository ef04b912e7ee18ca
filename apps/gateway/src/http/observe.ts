import { METHODS } from "node:http";
import { LonglineError } from "@longline/core";
import type { Runtime } from "@longline/pipeline";
import type { MiddlewareHandler } from "hono";
import { Histogram } from "prom-client";
import type { GatewayEnv } from "./context.ts";

/** Never sent, only logged: the status that nginx logs for a caller who hung up. */
const CALLER_LEFT = 499;

/** Gives every request one log line and one sample of its duration. */
export function observe({ log, registry }: Pick<Runtime, "log" | "registry">): MiddlewareHandler<GatewayEnv> {
  const duration = new Histogram({
    name: "longline_http_request_duration_seconds",
    help: "Time from an API request's arrival to the start of its answer",
    labelNames: ["method", "route", "status"],
    buckets: [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300],
    registers: [registry],
  });

  return async (c, next) => {
    const startedAt = performance.now();
    await next();
    const elapsedMs = performance.now() - startedAt;

    const { requestId, jobId, route } = c.var;
    const { method, path } = c.req;
    const status = c.error && c.req.raw.signal.aborted ? CALLER_LEFT : c.res.status;
    duration.observe(
      { method: METHODS.includes(method) ? method : "other", route: route?.path ?? "unmatched", status },
      elapsedMs / 1_000,
    );

    const code = c.error instanceof LonglineError ? c.error.code : undefined;
    const line = { requestId, jobId, method, path, status, code, durationMs: Math.round(elapsedMs) };
    const isFault = c.error && status !== CALLER_LEFT && (code === undefined || code === "internal_error");
    if (isFault) log.error({ ...line, err: c.error }, "request failed");
    else log[route?.polled ? "debug" : "info"](line, "request");
  };
}
