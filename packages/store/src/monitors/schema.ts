import type {
  Check,
  CheckPageStatus,
  CheckStatus,
  CheckSummary,
  Monitor,
  MonitorTarget,
  Schedule,
  ShownTarget,
  ShownWebhook,
  TargetResult,
  Webhook,
} from "@longline/core";
import { sql } from "drizzle-orm";
import { boolean, index, integer, json, pgTable, primaryKey, text, uuid } from "drizzle-orm/pg-core";
import { bytea, counter, moment } from "../columns.ts";
import type { Sealed } from "../vault.ts";

export const monitors = pgTable(
  "monitors",
  {
    id: uuid().primaryKey(),
    teamId: uuid().notNull(),
    /** The API key that created the monitor. Its checks count towards that key's usage. */
    keyId: uuid(),
    name: text().notNull(),
    /** A deleted one is not found, and stays until upkeep has removed its history. */
    status: text().$type<Monitor["status"] | "deleted">().notNull(),
    schedule: json().$type<Schedule>().notNull(),
    targets: text().$type<Sealed<MonitorTarget[]>>(),
    webhook: text().$type<Sealed<Webhook>>(),
    shownTargets: json().$type<ShownTarget[]>().notNull(),
    shownWebhook: json().$type<ShownWebhook>(),
    retentionDays: integer().notNull(),
    goal: text(),
    judgeEnabled: boolean().notNull(),
    /** Null unless it is active. */
    nextRunAt: moment(),
    lastRunAt: moment(),
    createdAt: moment().notNull().defaultNow(),
    updatedAt: moment().notNull().defaultNow(),
  },
  (monitor) => [
    index("monitors_team").on(monitor.teamId, monitor.createdAt),
    index("monitors_due").on(monitor.nextRunAt).where(sql`next_run_at is not null`),
  ],
);

export const checks = pgTable(
  "checks",
  {
    id: uuid().primaryKey(),
    monitorId: uuid().notNull(),
    status: text().$type<CheckStatus>().notNull(),
    trigger: text().$type<Check["trigger"]>().notNull(),
    scheduledFor: moment(),
    startedAt: moment(),
    finishedAt: moment(),
    summary: json().$type<CheckSummary>().notNull(),
    targetResults: json().$type<TargetResult[]>().notNull().default([]),
    credits: counter(),
    error: text(),
    createdAt: moment().notNull().default(sql`clock_timestamp()`),
    updatedAt: moment().notNull().default(sql`clock_timestamp()`),
  },
  (check) => [
    index("checks_history").on(check.monitorId, check.createdAt),
    index("checks_open").on(check.monitorId).where(sql`finished_at is null`),
  ],
);

export const checkPages = pgTable(
  "check_pages",
  {
    checkId: uuid().notNull(),
    position: integer().notNull(),
    /** The key of the page's baseline. */
    key: uuid().notNull(),
    status: text().$type<CheckPageStatus>().notNull(),
    /** The size of the JSON, before compression. */
    bytes: integer().notNull(),
    data: bytea().notNull(),
  },
  (page) => [
    primaryKey({ columns: [page.checkId, page.position] }),
    index("check_pages_key").on(page.checkId, page.key),
  ],
);
