import { DELIVERY_STATUSES } from "@longline/core";
import type { Jobs, Webhooks } from "@longline/pipeline";
import { z } from "zod";
import type { GatewayContext, Route } from "../../http/api.ts";
import { warningOf } from "../../http/calls.ts";
import { wholeText } from "../../input/fields.ts";
import { parseInput } from "../../input/parse-input.ts";
import { presentDelivery } from "./present.ts";
import { findSubscription } from "./subscription-routes.ts";

const DEFAULT_LIMIT = 100;
const MAX_LIMIT = 1_000;

const LogQuery = z
  .object({
    status: z.enum(DELIVERY_STATUSES, { error: `must be one of ${DELIVERY_STATUSES.join(", ")}` }),
    cursor: wholeText(0),
    limit: wholeText(1).refine((limit) => limit <= MAX_LIMIT, `must be at most ${MAX_LIMIT}`),
  })
  .partial();

interface Deps {
  jobs: Jobs;
  webhooks: Webhooks;
  urlFor(c: GatewayContext, path: string): string;
}

/** The delivery log, and replay. They serve jobs of every dialect. */
export function deliveryRoutes({ jobs, webhooks, urlFor }: Deps): Route[] {
  async function findJobId(c: GatewayContext): Promise<string> {
    const { id } = await jobs.find(c.var.teamId, c.req.param("id") ?? "");
    c.set("jobId", id);
    return id;
  }

  // Paged by cursor, because a filtered log changes while it is read, and an offset would skip entries.
  async function log(c: GatewayContext, owner: { jobId: string } | { subscriptionId: string }): Promise<Response> {
    const warnings: string[] = [];
    const { status, cursor, limit = DEFAULT_LIMIT } = parseInput(LogQuery, c.req.query(), warnings);
    const filter = { ...(status && { status }) };
    const range = { ...(cursor !== undefined && { after: cursor }), limit: limit + 1 };
    const found = await webhooks.deliveries(c.var.teamId, { ...owner, ...filter, ...range });

    const shown = found.slice(0, limit);
    const hasMore = found.length > limit;
    const onward = { cursor: String(shown.at(-1)?.sequence), limit: String(limit), ...filter };
    const next = `${urlFor(c, c.req.path)}?${new URLSearchParams(onward)}`;
    const pagination = { limit, hasMore, ...(hasMore && { cursor: onward.cursor, next }) };
    return c.json({ success: true, data: shown.map(presentDelivery), pagination, warning: warningOf(warnings) });
  }

  const jobLog = async (c: GatewayContext) => log(c, { jobId: await findJobId(c) });
  const subscriptionLog = async (c: GatewayContext) =>
    log(c, { subscriptionId: (await findSubscription(webhooks, c)).id });

  async function show(c: GatewayContext): Promise<Response> {
    const delivery = await webhooks.delivery(c.var.teamId, c.req.param("id") ?? "");
    return c.json({ success: true, data: presentDelivery(delivery) });
  }

  async function replay(c: GatewayContext): Promise<Response> {
    const id = c.req.param("id") ?? "";
    await webhooks.replay(c.var.teamId, id);
    return c.json({ success: true, data: { id, replayed: 1 } });
  }

  async function replayFailed(c: GatewayContext): Promise<Response> {
    const id = await findJobId(c);
    return c.json({ success: true, data: { id, replayed: await webhooks.replayFailed(c.var.teamId, id) } });
  }

  return [
    { method: "GET", path: "/v1/jobs/:id/deliveries", query: LogQuery, polled: true, handle: jobLog },
    { method: "GET", path: "/v1/webhooks/:id/deliveries", query: LogQuery, polled: true, handle: subscriptionLog },
    { method: "GET", path: "/v1/deliveries/:id", polled: true, handle: show },
    { method: "POST", path: "/v1/deliveries/:id/replay", handle: replay },
    { method: "POST", path: "/v1/jobs/:id/deliveries/replay", handle: replayFailed },
  ];
}
