import type { JobEvent, Schedule } from "@longline/core";
import type { MonitorChanges } from "@longline/pipeline";
import { z } from "zod";
import type { RouteDeps } from "../firecrawl/submit-route.ts";
import { toWebhook, webhookField } from "../firecrawl/webhook.ts";
import type { GatewayContext } from "../http/api.ts";
import { flag, list, text, textUpTo, whole } from "../input/fields.ts";
import { invalidInput } from "../input/invalid-input.ts";
import { LIMITS } from "../input/limits.ts";
import { cronOfText, SCHEDULE_EXAMPLES } from "./schedule-text.ts";
import { TargetField, toTargets } from "./targets.ts";

const JOB_EVENTS_OF = {
  "monitor.page": ["page"],
  "monitor.check.completed": ["completed", "failed"],
} satisfies Record<string, JobEvent[]>;
export const MONITOR_EVENTS = Object.keys(JOB_EVENTS_OF) as (keyof typeof JOB_EVENTS_OF)[];
const EVENT_NAMES = new Map([
  ...MONITOR_EVENTS.flatMap((event) => [[event, event] as const, [event.replace("monitor.", ""), event] as const]),
  ["completed", "monitor.check.completed"] as const,
]);

const filled = (chars: number) =>
  textUpTo(chars)
    .transform((value) => value.trim())
    .refine(Boolean, "must not be blank");

const ScheduleField = z
  .object(
    { cron: filled(200), text: filled(200), timezone: filled(100) },
    { error: "must be an object with cron or text" },
  )
  .partial();

const Needed = z.object({
  name: filled(256),
  schedule: ScheduleField,
  targets: list(TargetField).refine(
    ({ length }) => length > 0 && length <= LIMITS.monitorTargets,
    `must hold from 1 to ${LIMITS.monitorTargets} targets`,
  ),
});

const Optional = z
  .object({
    status: z.enum(["active", "paused"], { error: "must be active or paused" }),
    webhook: webhookField(EVENT_NAMES, MONITOR_EVENTS),
    retentionDays: whole(1, 365),
    goal: text,
    judgeEnabled: flag,
    origin: z.string(),
    integration: z.string(),
  })
  .partial();

export const NewMonitorBody = z.object({ ...Needed.shape, ...Optional.shape });
export const MonitorChangesBody = NewMonitorBody.partial();

type Fields = z.output<typeof MonitorChangesBody>;

function scheduleOf({ cron, text, timezone }: z.output<typeof ScheduleField>, warnings: string[]): Partial<Schedule> {
  const read = text && cronOfText(text);
  if (text && !read && !cron) {
    throw invalidInput([
      {
        path: ["schedule", "text"],
        message: `must be such as ${SCHEDULE_EXAMPLES}, with a step that divides the hour or the day; use cron for any other`,
      },
    ]);
  }
  if (!cron || cron === read) return { cron: read, text, timezone };
  if (text) warnings.push("schedule.text was ignored, because schedule.cron is also given.");
  return { cron, timezone };
}

function webhookOf({ events = MONITOR_EVENTS, ...given }: NonNullable<Fields["webhook"]>): MonitorChanges["webhook"] {
  const webhook = toWebhook({ ...given, events: events.flatMap((event) => JOB_EVENTS_OF[event]) });
  // A login or a query may be the receiver's secret.
  const { origin, pathname } = new URL(webhook.url);
  return { webhook, shown: { url: origin + pathname, events, metadata: webhook.metadata } };
}

/** `raw` is the body as it came, where null takes a webhook or a goal away. */
export function toMonitorChanges(
  fields: Fields,
  raw: Record<string, unknown>,
  deps: RouteDeps,
  call: { c: GatewayContext; warnings: string[] },
): MonitorChanges {
  const { name, status, retentionDays, judgeEnabled, schedule, targets, webhook, goal } = fields;
  return {
    ...{ name, status, retentionDays, judgeEnabled },
    schedule: schedule && scheduleOf(schedule, call.warnings),
    targets: targets && toTargets(targets, deps, call),
    webhook: raw.webhook === null ? null : webhook && webhookOf(webhook),
    goal: raw.goal === undefined ? undefined : goal?.trim() || null,
  };
}
