import type { z } from "zod";
import { readQuery, UNCACHED } from "../admin/input.ts";
import type { GatewayContext, Route } from "../http/api.ts";

/** A view's data. An open console asks every few seconds, which must not use up its key's rate limit. */
export function polledRoute<Query extends z.ZodType>(
  path: string,
  query: Query,
  read: (c: GatewayContext, query: z.output<Query>) => Promise<object>,
): Route {
  return {
    method: "GET",
    path,
    query,
    polled: true,
    handle: async (c) => c.json({ success: true, data: await read(c, readQuery(c, query)) }, 200, UNCACHED),
  };
}
