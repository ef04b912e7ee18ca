import { randomBytes } from "node:crypto";
import { LonglineError, type Subscription, type SubscriptionFields } from "@longline/core";
import type { Webhooks } from "@longline/pipeline";
import type { z } from "zod";
import type { GatewayContext, Route } from "../../http/api.ts";
import { warningOf } from "../../http/calls.ts";
import { readJson } from "../../input/json-body.ts";
import { LIMITS } from "../../input/limits.ts";
import { parseInput } from "../../input/parse-input.ts";
import { NewSubscription, STANDARD_SECRET_PREFIX, SubscriptionChanges } from "./fields.ts";
import { presentSubscription } from "./present.ts";

const SECRET_BYTES = 32;
const UNCACHED = { "cache-control": "no-store" };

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
export function subscriptionRoutes({ webhooks }: { webhooks: Webhooks }): Route[] {
  async function create(c: GatewayContext): Promise<Response> {
    const { body, warning } = await readBody(c, NewSubscription);
    const { url, name, events, secret = newSecret(), headers = {}, active = true } = body;
    const created = await webhooks.subscribe(c.var.teamId, { url, name, events, secret, headers, active });
    return c.json({ success: true, data: { ...presentSubscription(created), secret }, warning }, 201, UNCACHED);
  }

  async function list(c: GatewayContext): Promise<Response> {
    const subscriptions = await webhooks.subscriptions(c.var.teamId);
    return c.json({ success: true, data: subscriptions.map(presentSubscription) });
  }

  async function show(c: GatewayContext): Promise<Response> {
    return c.json({ success: true, data: presentSubscription(await findSubscription(webhooks, c)) });
  }

  async function update(c: GatewayContext): Promise<Response> {
    const { body, warning } = await readBody(c, SubscriptionChanges);
    // Parsing leaves out absent fields, so none is there as `undefined`.
    const changes = body as Partial<SubscriptionFields>;
    const updated = await webhooks.updateSubscription(c.var.teamId, c.req.param("id") ?? "", changes);
    return c.json({ success: true, data: presentSubscription(updated), warning });
  }

  async function remove(c: GatewayContext): Promise<Response> {
    const id = c.req.param("id") ?? "";
    await webhooks.unsubscribe(c.var.teamId, id);
    return c.json({ success: true, data: { id, deleted: true } });
  }

  async function teamSecret(c: GatewayContext): Promise<Response> {
    return c.json({ success: true, data: { secret: await webhooks.signingSecret(c.var.teamId) } }, 200, UNCACHED);
  }

  return [
    { method: "POST", path: "/v1/webhooks", body: NewSubscription, handle: create },
    { method: "GET", path: "/v1/webhooks", handle: list },
    { method: "GET", path: "/v1/webhooks/secret", handle: teamSecret },
    { method: "GET", path: "/v1/webhooks/:id", handle: show },
    { method: "PATCH", path: "/v1/webhooks/:id", body: SubscriptionChanges, handle: update },
    { method: "DELETE", path: "/v1/webhooks/:id", handle: remove },
  ];
}
