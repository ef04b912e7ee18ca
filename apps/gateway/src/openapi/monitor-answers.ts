import { CHECK_PAGE_STATUSES, CHECK_STATUSES } from "@longline/core";
import { MONITOR_EVENTS } from "../monitors/fields.ts";
import {
  among,
  boolean,
  either,
  type Fields,
  integer,
  listOf,
  noted,
  object,
  orNull,
  ref,
  string,
  time,
  uuid,
} from "./json-schema.ts";

const counts = Object.fromEntries(["totalPages", ...CHECK_PAGE_STATUSES].map((name) => [name, integer]));

export const MONITOR_SCHEMAS: Fields = {
  CheckSummary: object(counts),
  Monitor: object(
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
        lastCheckSummary: orNull(ref("CheckSummary")),
        createdAt: time,
        updatedAt: time,
      },
    },
    { warning: string },
  ),
  Check: object({
    ...{ id: uuid, monitorId: uuid, status: among(...CHECK_STATUSES), trigger: among("scheduled", "manual") },
    ...{ scheduledFor: orNull(time), startedAt: orNull(time), finishedAt: orNull(time) },
    summary: ref("CheckSummary"),
    targetResults: listOf(
      object(
        { targetId: string, type: among("scrape", "crawl", "search") },
        {
          jobId: noted(uuid, "The batch or crawl whose documents can be read until it expires"),
          ...{ crawlId: uuid, searchCompleted: boolean, resultCount: integer },
          ...{ warning: string, error: string, errorCode: string },
        },
      ),
    ),
    ...{ billingStatus: among("reserved", "confirmed", "not_applicable"), actualCredits: orNull(integer) },
    ...{ error: orNull(string), createdAt: time, updatedAt: time },
  }),
  CheckPage: object(
    {
      ...{ id: uuid, targetId: string, url: string, status: among(...CHECK_PAGE_STATUSES) },
      ...{ previousScrapeId: orNull(uuid), currentScrapeId: orNull(uuid) },
      ...{ statusCode: orNull(integer), error: orNull(string) },
      metadata: object({}, { title: string, description: string, query: string }),
      diff: orNull(object({}, { text: string, json: either(ref("DiffFiles"), ref("FieldChanges")) })),
      ...{ snapshot: orNull(object({ json: {} })), judgment: orNull(ref("Judgment")), createdAt: time },
    },
    { errorCode: string, warning: string },
  ),
};
