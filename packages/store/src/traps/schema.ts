import { boolean, integer, pgTable, primaryKey, text, uuid } from "drizzle-orm/pg-core";
import type { Suspicion } from "../frontier/page.ts";

/** Links that may lead into a trap. They enter the frontier when it has nothing else. */
export const suspectLinks = pgTable(
  "suspect_links",
  {
    jobId: uuid().notNull(),
    key: uuid().notNull(),
    family: uuid().notNull(),
    linkedFrom: uuid().notNull(),
    depth: integer().notNull(),
    /** Only pages that gave nothing new link to it. */
    isFromBarren: boolean().notNull(),
    kind: text().$type<Suspicion>().notNull(),
    domain: text().notNull(),
    url: text().notNull(),
  },
  (link) => [primaryKey({ columns: [link.jobId, link.key] })],
);

/** Pages that wait to be compared with the page that they name as canonical. Meanwhile they are `skipped`. */
export const waitingCopies = pgTable(
  "waiting_copies",
  {
    jobId: uuid().notNull(),
    key: uuid().notNull(),
    originalKey: uuid().notNull(),
    /** No link had led to the original. */
    isOnlyNamed: boolean().notNull(),
    digests: text().array().notNull(),
  },
  (copy) => [primaryKey({ columns: [copy.jobId, copy.key] })],
);

/** Hashes of what a crawl's doubtful pages have given: a line, a link or a whole text. */
export const crawlMarks = pgTable("crawl_marks", { jobId: uuid().notNull(), mark: uuid().notNull() }, (row) => [
  primaryKey({ columns: [row.jobId, row.mark] }),
]);
