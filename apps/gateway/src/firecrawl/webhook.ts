import { cleanText, JOB_EVENTS, type JobEvent, type Webhook } from "@longline/core";
import { z } from "zod";
import { object, string } from "../http/json-schema.ts";
import { whole } from "../input/fields.ts";
import { LIMITS } from "../input/limits.ts";
import { isObject } from "../input/parse-input.ts";
import { eventList, receiverHeaders, receiverUrl } from "../input/receiver.ts";

const DEFAULT_EVENTS: JobEvent[] = ["started", "page", "completed", "failed"];

/** Callers also write an event as they see it in a body's `type`. */
const namesOf = (events: readonly JobEvent[], prefixes: string[]) =>
  new Map(["", ...prefixes].flatMap((prefix) => events.map((event) => [prefix + event, event] as const)));

function isStorable(value: unknown): boolean {
  if (typeof value === "string") return value === cleanText(value);
  return typeof value !== "object" || value === null || Object.entries(value).flat().every(isStorable);
}

const metadata = z
  .unknown()
  .refine(isObject, { error: "must be an object", abort: true })
  .refine((value) => JSON.stringify(value).length <= LIMITS.listChars, {
    error: `must have at most ${LIMITS.listChars} characters as JSON`,
    abort: true,
  })
  .refine(isStorable, "must not hold a NUL or a lone surrogate")
  .meta(object({}));

export const webhookField = <Event, More extends z.ZodRawShape>(
  component: string,
  names: ReadonlyMap<string, Event>,
  offered: readonly string[],
  more: More,
) =>
  z
    .preprocess(
      (value) => (typeof value === "string" ? { url: value } : value),
      z.object(
        {
          url: receiverUrl,
          headers: receiverHeaders.optional(),
          metadata: metadata.optional(),
          events: eventList(names, offered).optional(),
          ...more,
        },
        { error: "must be a URL, or an object with a url" },
      ),
    )
    .meta({ component, shorthand: string });

/** The `webhook` of a crawl or a batch. */
export const WebhookField = webhookField("Webhook", namesOf(JOB_EVENTS, ["crawl.", "batch_scrape."]), JOB_EVENTS, {
  batchSize: whole(1, LIMITS.webhookBatchSize).optional(),
});

const EXTRACT_EVENTS = JOB_EVENTS.filter((event) => event !== "page");
export const ExtractWebhookField = webhookField(
  "ExtractWebhook",
  namesOf(EXTRACT_EVENTS, ["extract."]),
  EXTRACT_EVENTS,
  {},
);

export function toWebhook(parsed: z.output<typeof WebhookField>): Webhook {
  const { url, events = DEFAULT_EVENTS, headers = {}, metadata = {}, batchSize } = parsed;
  return { style: "firecrawl", url, events, secret: null, headers, metadata, ...(batchSize && { batchSize }) };
}
