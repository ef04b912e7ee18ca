import { DELIVERY_STATUSES } from "@longline/core";
import { z } from "zod";
import type { Deps } from "../../deps.ts";
import { warningOf } from "../../http/calls.ts";
import type { GatewayContext } from "../../http/context.ts";
import {
  among,
  boolean,
  integer,
  listOf,
  named,
  object,
  orNull,
  string,
  success,
  time,
  uuid,
  withData,
} from "../../http/json-schema.ts";
import { urlFor } from "../../http/public-url.ts";
import { createRoutes, describe, type Routes } from "../../http/routing.ts";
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

const DELIVERY = named(
  "Delivery",
  object({
    ...{ id: uuid, jobId: uuid, subscriptionId: orNull(uuid), event: string, endpoint: string },
    ...{
      batchId: orNull(uuid),
      pageUrl: orNull(string),
      status: among(...DELIVERY_STATUSES),
      attempts: integer,
      createdAt: time,
    },
    ...{ lastStatusCode: orNull(integer), lastError: orNull(string), lastAttemptAt: orNull(time) },
  }),
);

const DELIVERY_LOG = named(
  "DeliveryLog",
  success({
    data: listOf(DELIVERY),
    pagination: object({ limit: integer, hasMore: boolean }, { cursor: string, next: string }),
  }),
);

const REPLAYED = withData(object({ id: uuid, replayed: integer }));
const NOT_REPLAYED =
  "Some failed events were not sent again, as their webhook is inactive, was deleted or was stopped by a 410.";

/** The delivery log, and replay. They serve jobs of every dialect. */
export function deliveryRoutes({ jobs, webhooks, settings }: Deps): Routes {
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
    const next = `${urlFor(c, settings, c.req.path)}?${new URLSearchParams(onward)}`;
    const pagination = { limit, hasMore, ...(hasMore && { cursor: onward.cursor, next }) };
    return c.json({ success: true, data: shown.map(presentDelivery), pagination, warning: warningOf(warnings) });
  }

  return createRoutes()
    .get(
      "/v1/jobs/:id/deliveries",
      describe({
        tag: "Webhooks",
        summary: "List a job's deliveries",
        access: "ownJob",
        polled: true,
        query: LogQuery,
        answers: { 200: DELIVERY_LOG },
      }),
      async (c) => log(c, { jobId: await findJobId(c) }),
    )
    .get(
      "/v1/webhooks/:id/deliveries",
      describe({
        tag: "Webhooks",
        summary: "List a subscription's deliveries",
        access: "ownWebhook",
        polled: true,
        query: LogQuery,
        answers: { 200: DELIVERY_LOG },
      }),
      async (c) => log(c, { subscriptionId: (await findSubscription(webhooks, c)).id }),
    )
    .get(
      "/v1/deliveries/:id",
      describe({
        tag: "Webhooks",
        summary: "Read a delivery",
        access: "ownDelivery",
        polled: true,
        answers: { 200: withData(DELIVERY) },
      }),
      async (c) => {
        const delivery = await webhooks.delivery(c.var.teamId, c.req.param("id"));
        return c.json({ success: true, data: presentDelivery(delivery) });
      },
    )
    .post(
      "/v1/deliveries/:id/replay",
      describe({
        tag: "Webhooks",
        summary: "Send a delivery again",
        access: "ownDelivery",
        answers: { 200: REPLAYED },
      }),
      async (c) => {
        const id = c.req.param("id");
        await webhooks.replay(c.var.teamId, id);
        return c.json({ success: true, data: { id, replayed: 1 } });
      },
    )
    .post(
      "/v1/jobs/:id/deliveries/replay",
      describe({
        tag: "Webhooks",
        summary: "Send a job's failed deliveries again",
        access: "ownJob",
        answers: { 200: REPLAYED },
      }),
      async (c) => {
        const id = await findJobId(c);
        const { replayed, leftSome } = await webhooks.replayFailed(c.var.teamId, id);
        const warning = leftSome ? NOT_REPLAYED : undefined;
        return c.json({ success: true, data: { id, replayed }, warning });
      },
    );
}
