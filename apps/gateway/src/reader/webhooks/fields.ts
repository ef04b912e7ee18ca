import { JOB_EVENTS, type SubscriptionEvent, type Webhook } from "@longline/core";
import { z } from "zod";
import { text } from "../../input/fields.ts";
import { eventList, receiverHeaders, receiverUrl } from "../../input/receiver.ts";

export const STANDARD_SECRET_PREFIX = "whsec_";

export const eventNameOf = (event: SubscriptionEvent) => (event === "creditLow" ? "credit.low" : `job.${event}`);

export const eventsAmong = <Event extends SubscriptionEvent>(events: readonly Event[]) =>
  eventList(new Map(events.map((event) => [eventNameOf(event), event])));

const secret = text
  .refine(({ length }) => length >= 16 && length <= 256, "must have 16 to 256 characters")
  .refine(
    // A receiver's library decodes such a secret, and could verify nothing with one that does not decode.
    (value) =>
      !value.startsWith(STANDARD_SECRET_PREFIX) ||
      z.base64().safeParse(value.slice(STANDARD_SECRET_PREFIX.length)).success,
    `must go on in base64 when it starts with ${STANDARD_SECRET_PREFIX}`,
  );

/** The `webhook` of a read. */
export const InlineWebhook = z.object({
  url: receiverUrl,
  events: eventsAmong(JOB_EVENTS).optional(),
  secret: secret.optional(),
  headers: receiverHeaders.optional(),
});

export function toWebhook(parsed: z.output<typeof InlineWebhook>): Webhook {
  const { url, events = ["completed", "failed"], secret = null, headers = {} } = parsed;
  return { style: "reader", url, events, secret, headers, metadata: {} };
}
