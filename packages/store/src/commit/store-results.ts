import { charge } from "../credits/charge.ts";
import type { JobRow } from "../jobs/job-row.ts";
import type { EventSubject } from "../outbox/hooks.ts";
import type { Sql } from "../sql.ts";
import { insertResults } from "./insert-results.ts";
import { type EarlierResults, replaceResults } from "./replace-results.ts";
import type { PageVerdict } from "./visit-record.ts";

/** Writes each page's result, in the place of an earlier one if it has one, and charges for the documents. */
export async function storeResults(
  tx: Sql,
  job: JobRow,
  records: PageVerdict[],
  earlier: EarlierResults,
): Promise<EventSubject[]> {
  const fresh = records.filter(({ page }) => !earlier.has(page.key));
  const results = [...(await replaceResults(tx, job, records, earlier)), ...(await insertResults(tx, job, fresh))];
  for (const { verdict } of records) if (verdict.kind === "document") charge(job, verdict.document.credits);
  return results;
}
