import type { SkipReason, SkipRule } from "@longline/core";
import { pgTable, primaryKey, text, uuid } from "drizzle-orm/pg-core";

/** The URLs that a crawl or a map has left out, so that each is counted once. The counts are in the job's `report`. */
export const skippedUrls = pgTable(
  "skipped_urls",
  {
    jobId: uuid().notNull(),
    /** Its key in the frontier if it could have one, and else a hash of the URL. */
    key: uuid().notNull(),
    /** The key of the page that linked to it. Null for a page of the frontier, whose own row has that. */
    linkedFrom: uuid(),
    reason: text().$type<SkipReason>().notNull(),
    rule: text().$type<SkipRule>(),
    /** Without its login. Null for a URL that is only counted. */
    url: text(),
    detail: text(),
  },
  (skip) => [primaryKey({ columns: [skip.jobId, skip.key] })],
);
