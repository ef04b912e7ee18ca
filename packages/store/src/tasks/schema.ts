import { sql } from "drizzle-orm";
import { index, json, pgTable, primaryKey, text, uuid } from "drizzle-orm/pg-core";
import { bytea, counter, moment } from "../columns.ts";
import type { Sighting } from "../series/sightings.ts";

/**
 * Queued work that is not a fetch. Either a _draft_, which is a document that waits for a model or a comparison,
 * or the next step of a job that has no pages of its own. The row goes when the work is stored.
 */
export const tasks = pgTable(
  "tasks",
  {
    jobId: uuid().notNull(),
    /** A draft's page, or else the job's id again. */
    key: uuid().notNull(),
    /** A draft's URL, as requested. */
    url: text(),
    /** The model or the search provider that it needs, if any. Each pool has its own limit. */
    pool: text(),
    /** Changes with each lease. Only the holder of the latest one can store the work. */
    lease: uuid(),
    /** Leases that ran out. */
    crashes: counter(),
    availableAt: moment().notNull().defaultNow(),
    createdAt: moment().notNull().defaultNow(),
    /** The document or the step's state, packed as in `results`. */
    data: bytea().notNull(),
    body: bytea(),
    /** How a draft moves its job's series once it is a result. */
    sightings: json().$type<Sighting[]>(),
  },
  (task) => [
    primaryKey({ columns: [task.jobId, task.key] }),
    index("tasks_due").on(task.jobId, task.availableAt),
    index("tasks_leased").on(task.availableAt).where(sql`lease is not null`),
  ],
);

/** The output of a job as a whole, such as an extract job's data, as compressed JSON. */
export const outputs = pgTable("outputs", {
  jobId: uuid().primaryKey(),
  data: bytea().notNull(),
});
