import { CHECK_STATUSES, type Schedule } from "@longline/core";
import type { MonitorChanges, MonitorInput } from "@longline/pipeline";
import { z } from "zod";
import type { Deps } from "../deps.ts";
import type { Call } from "../firecrawl/submit.ts";
import { V2 } from "../firecrawl/versions.ts";
import { callerOf, warningOf } from "../http/calls.ts";
import type { GatewayContext } from "../http/context.ts";
import {
  among,
  boolean,
  integer,
  listOf,
  named,
  noted,
  object,
  orNull,
  ref,
  string,
  success,
  time,
  uuid,
  withData,
} from "../http/json-schema.ts";
import { createRoutes, describe, type Routes } from "../http/routing.ts";
import { flag, list, text, textUpTo, whole } from "../input/fields.ts";
import { invalidInput } from "../input/invalid-input.ts";
import { readJson } from "../input/json-body.ts";
import { LIMITS } from "../input/limits.ts";
import { parseInput } from "../input/parse-input.ts";
import { presentMonitor } from "./present.ts";
import { cronOfText, SCHEDULE_EXAMPLES } from "./schedule-text.ts";
import { CHECK_SUMMARY, ListQuery, PAGE } from "./shared.ts";
import { TargetField, toTargets } from "./targets.ts";
import { MONITOR_EVENTS, MonitorWebhookField, toMonitorWebhook } from "./webhook.ts";

const DEFAULT_RETENTION_DAYS = 30;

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
  targets: list(TargetField)
    .refine(
      ({ length }) => length > 0 && length <= LIMITS.monitorTargets,
      `must hold from 1 to ${LIMITS.monitorTargets} targets`,
    )
    .meta({ minItems: 1, maxItems: LIMITS.monitorTargets }),
});

const Optional = z
  .object({
    status: z.enum(["active", "paused"], { error: "must be active or paused" }),
    webhook: MonitorWebhookField,
    retentionDays: whole(1, 365),
    goal: text,
    judgeEnabled: flag,
    origin: z.string(),
    integration: z.string(),
  })
  .partial();

const NewMonitorBody = z.object({ ...Needed.shape, ...Optional.shape });
const MonitorChangesBody = NewMonitorBody.partial().extend({
  // `null` removes these.
  webhook: Optional.shape.webhook.meta({ nullable: true }),
  goal: Optional.shape.goal.meta({ nullable: true }),
});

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

/** `raw` is the body as it came, where null takes a webhook or a goal away. */
function toMonitorChanges(fields: Fields, raw: Record<string, unknown>, deps: Deps, call: Call): MonitorChanges {
  const { name, status, retentionDays, judgeEnabled, schedule, targets, webhook, goal } = fields;
  return {
    ...{ name, status, retentionDays, judgeEnabled },
    schedule: schedule && scheduleOf(schedule, call.warnings),
    targets: targets && toTargets(targets, deps, call),
    webhook: raw.webhook === null ? null : webhook && toMonitorWebhook(webhook),
    goal: raw.goal === undefined ? undefined : goal?.trim() || null,
  };
}

const MONITOR = named(
  "Monitor",
  object(
    {
      ...{ id: uuid, name: string, status: among("active", "paused") },
      schedule: object({ cron: string, timezone: string }, { text: string }),
      targets: noted(
        listOf({ allOf: [ref("MonitorTarget"), object({ id: string })] }),
        "As they were given, without `headers` and `actions`",
      ),
      webhook: orNull(object({ url: string, events: listOf(among(...MONITOR_EVENTS)), metadata: object({}) })),
      ...{ retentionDays: integer, goal: orNull(string), judgeEnabled: boolean },
      ...{ nextRunAt: orNull(time), lastRunAt: orNull(time), currentCheckId: orNull(uuid) },
      ...{
        lastCheckStatus: orNull(among(...CHECK_STATUSES)),
        lastCheckSummary: orNull(CHECK_SUMMARY),
        createdAt: time,
        updatedAt: time,
      },
    },
    { warning: string },
  ),
);

/** Only Firecrawl's v2 has monitors. */
export function monitorRoutes(deps: Deps): Routes {
  const { monitors } = deps;

  async function readCall(c: GatewayContext, schema: typeof NewMonitorBody | typeof MonitorChangesBody) {
    const warnings: string[] = [];
    const { text, value } = await readJson(c.req.raw, LIMITS.bodyBytes);
    const fields = parseInput(schema, value, warnings);
    return {
      changes: toMonitorChanges(fields, value as Record<string, unknown>, deps, { c, version: V2, warnings }),
      caller: callerOf(c, { dialect: V2.dialect, route: c.req.path, body: text, warnings }),
      /** The SDK gives its caller only `data`, so the warning goes there too. */
      answer(data: object) {
        const warning = warningOf(warnings);
        return c.json({ success: true, data: { ...data, warning }, warning });
      },
    };
  }

  return createRoutes()
    .post(
      "/v2/monitor",
      describe({
        tag: "Monitors",
        summary: "Create a monitor",
        access: "startsJob",
        description: "`schedule` needs `cron` or `text`.",
        body: {
          name: "NewMonitor",
          schema: NewMonitorBody,
          example: {
            name: "home page",
            schedule: { cron: "0 6 * * *", timezone: "Europe/Oslo" },
            targets: [{ type: "scrape", urls: ["https://example.com"] }],
          },
        },
        takesIdempotencyKey: true,
        answers: { 200: withData(MONITOR) },
      }),
      async (c) => {
        const { changes, caller, answer } = await readCall(c, NewMonitorBody);
        if (!changes.schedule?.cron) throw invalidInput([{ path: ["schedule"], message: "needs cron or text" }]);
        const { status = "active", retentionDays = DEFAULT_RETENTION_DAYS, goal = null, webhook = null } = changes;
        const input = { ...changes, status, retentionDays, goal, webhook } as MonitorInput;
        return answer(presentMonitor(await monitors.create(input, caller)));
      },
    )
    .get(
      "/v2/monitor",
      describe({
        tag: "Monitors",
        summary: "List the team's monitors, newest first",
        access: "teamOverview",
        polled: true,
        query: ListQuery,
        answers: { 200: withData(listOf(MONITOR)) },
      }),
      async (c) => {
        const { limit = PAGE.items, offset = 0 } = parseInput(ListQuery, c.req.query(), []);
        return c.json({
          success: true,
          data: (await monitors.list(c.var.teamId, { offset, limit })).map(presentMonitor),
        });
      },
    )
    .get(
      "/v2/monitor/:id",
      describe({
        tag: "Monitors",
        summary: "Read a monitor",
        access: "ownMonitor",
        polled: true,
        answers: { 200: withData(MONITOR) },
      }),
      async (c) =>
        c.json({ success: true, data: presentMonitor(await monitors.find(c.var.teamId, c.req.param("id"))) }),
    )
    .patch(
      "/v2/monitor/:id",
      describe({
        tag: "Monitors",
        summary: "Change or pause a monitor. Null removes `webhook` or `goal`",
        access: "ownMonitor",
        body: { name: "MonitorChanges", schema: MonitorChangesBody, example: { status: "paused" } },
        answers: { 200: withData(MONITOR) },
      }),
      async (c) => {
        const { changes, caller, answer } = await readCall(c, MonitorChangesBody);
        return answer(presentMonitor(await monitors.update(c.req.param("id"), changes, caller)));
      },
    )
    .delete(
      "/v2/monitor/:id",
      describe({
        tag: "Monitors",
        summary: "Delete a monitor and its checks",
        access: "ownMonitor",
        answers: { 200: success({}) },
      }),
      async (c) => {
        await monitors.remove(c.var.teamId, c.req.param("id"));
        return c.json({ success: true });
      },
    );
}
