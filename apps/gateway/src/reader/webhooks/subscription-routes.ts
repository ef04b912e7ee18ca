import { randomBytes } from "node:crypto";
import { JOB_EVENTS, LonglineError, type Subscription, type SubscriptionFields } from "@longline/core";
import type { Webhooks } from "@longline/pipeline";
import { z } from "zod";
import type { Deps } from "../../deps.ts";
import { UNCACHED, warningOf } from "../../http/calls.ts";
import type { GatewayContext } from "../../http/context.ts";
import {
  boolean,
  integer,
  listOf,
  named,
  noted,
  object,
  orNull,
  string,
  time,
  uuid,
  withData,
} from "../../http/json-schema.ts";
import { createRoutes, describe, type Routes } from "../../http/routing.ts";
import { flag, text } from "../../input/fields.ts";
import { readJson } from "../../input/json-body.ts";
import { LIMITS } from "../../input/limits.ts";
import { parseInput } from "../../input/parse-input.ts";
import { eventsAmong, InlineWebhook, STANDARD_SECRET_PREFIX } from "./fields.ts";
import { presentSubscription } from "./present.ts";

const SECRET_BYTES = 32;

const NewSubscription = z.object({
  ...InlineWebhook.shape,
  name: text,
  events: eventsAmong([...JOB_EVENTS, "creditLow"]),
  active: flag.optional(),
});

const SubscriptionChanges = NewSubscription.partial();

const SUBSCRIPTION = named(
  "Subscription",
  object(
    {
      ...{
        id: uuid,
        url: string,
        name: string,
        events: listOf(string),
        active: boolean,
        createdAt: time,
        updatedAt: time,
      },
      deliveryStats: object({
        totalAttempts: integer,
        failedDeliveries: integer,
        lastDeliveryAt: orNull(time),
        lastDeliveryStatus: orNull(integer),
      }),
    },
    { secret: noted(string, "Shown only on creation") },
  ),
);

const newSecret = () => STANDARD_SECRET_PREFIX + randomBytes(SECRET_BYTES).toString("base64");

/** The subscription that the path names. */
export async function findSubscription(webhooks: Webhooks, c: GatewayContext): Promise<Subscription> {
  const id = c.req.param("id")?.toLowerCase();
  const found = (await webhooks.subscriptions(c.var.teamId)).find((subscription) => subscription.id === id);
  if (!found) throw new LonglineError("not_found", "There is no webhook with this id.");
  return found;
}

async function readBody<Schema extends z.ZodType>(c: GatewayContext, schema: Schema) {
  const warnings: string[] = [];
  const { value } = await readJson(c.req.raw, LIMITS.bodyBytes);
  const body = parseInput(schema, value, warnings);
  return { body, warning: warningOf(warnings) };
}

/** Standing webhooks, and the secret that signs those that have none of their own. */
export function subscriptionRoutes({ webhooks }: Deps): Routes {
  return createRoutes()
    .post(
      "/v1/webhooks",
      describe({
        tag: "Webhooks",
        summary: "Subscribe to the team's events",
        access: "createsWebhook",
        body: {
          name: "NewSubscription",
          schema: NewSubscription,
          example: { name: "indexer", url: "https://example.com/hook", events: ["job.completed"] },
        },
        answers: { 201: withData(SUBSCRIPTION) },
      }),
      async (c) => {
        const { body, warning } = await readBody(c, NewSubscription);
        const { url, name, events, secret = newSecret(), headers = {}, active = true } = body;
        const created = await webhooks.subscribe(c.var.teamId, { url, name, events, secret, headers, active });
        return c.json({ success: true, data: { ...presentSubscription(created), secret }, warning }, 201, UNCACHED);
      },
    )
    .get(
      "/v1/webhooks",
      describe({
        tag: "Webhooks",
        summary: "List the subscriptions",
        access: "teamOverview",
        answers: { 200: withData(listOf(SUBSCRIPTION)) },
      }),
      async (c) => {
        const subscriptions = await webhooks.subscriptions(c.var.teamId);
        return c.json({ success: true, data: subscriptions.map(presentSubscription) });
      },
    )
    .get(
      "/v1/webhooks/secret",
      describe({
        tag: "Webhooks",
        summary: "Read the team's signing secret",
        access: "teamSettings",
        answers: { 200: withData(object({ secret: string })) },
      }),
      async (c) => {
        return c.json({ success: true, data: { secret: await webhooks.signingSecret(c.var.teamId) } }, 200, UNCACHED);
      },
    )
    .get(
      "/v1/webhooks/:id",
      describe({
        tag: "Webhooks",
        summary: "Read a subscription",
        access: "ownWebhook",
        answers: { 200: withData(SUBSCRIPTION) },
      }),
      async (c) => {
        return c.json({ success: true, data: presentSubscription(await findSubscription(webhooks, c)) });
      },
    )
    .patch(
      "/v1/webhooks/:id",
      describe({
        tag: "Webhooks",
        summary: "Change a subscription",
        access: "ownWebhook",
        body: { name: "SubscriptionChanges", schema: SubscriptionChanges, example: { active: false } },
        answers: { 200: withData(SUBSCRIPTION) },
      }),
      async (c) => {
        const { body, warning } = await readBody(c, SubscriptionChanges);
        // Parsing leaves out absent fields, so none is there as `undefined`.
        const changes = body as Partial<SubscriptionFields>;
        const updated = await webhooks.updateSubscription(c.var.teamId, c.req.param("id"), changes);
        return c.json({ success: true, data: presentSubscription(updated), warning });
      },
    )
    .delete(
      "/v1/webhooks/:id",
      describe({
        tag: "Webhooks",
        summary: "Delete a subscription",
        access: "ownWebhook",
        answers: { 200: withData(object({ id: uuid, deleted: boolean })) },
      }),
      async (c) => {
        const id = c.req.param("id");
        await webhooks.unsubscribe(c.var.teamId, id);
        return c.json({ success: true, data: { id, deleted: true } });
      },
    );
}
