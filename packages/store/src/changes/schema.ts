import { sql } from "drizzle-orm";
import { index, integer, pgTable, text, uuid } from "drizzle-orm/pg-core";
import { bytea, moment } from "../columns.ts";

/** What a team last saw of a page. It belongs to no job, so it outlives them. */
export const baselines = pgTable(
  "baselines",
  {
    /** A hash of the team, the tag or the monitor's target, and the URL. */
    key: uuid().primaryKey(),
    teamId: uuid().notNull(),
    monitorId: uuid(),
    targetId: text(),
    url: text().notNull(),
    /** 404 or 410 once the page is gone. */
    statusCode: integer().notNull(),
    scrapeId: uuid(),
    scrapedAt: moment().notNull(),
    /** Its Markdown and fields, as compressed JSON. */
    data: bytea().notNull(),
  },
  (baseline) => [
    index("baselines_age").on(baseline.scrapedAt),
    index("baselines_target").on(baseline.monitorId, baseline.targetId).where(sql`monitor_id is not null`),
  ],
);
