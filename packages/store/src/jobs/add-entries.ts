import { and, eq, isNotNull, isNull, sql } from "drizzle-orm";
import type { NewPage } from "../frontier/page.ts";
import { addEvents } from "../outbox/hooks.ts";
import { appendResults, type PlacedResult, placeResult } from "../results/append-results.ts";
import { entryKeyOf, hasAnyEntry, LABEL_BYTES, newEntriesAmong, UNLABELLED_KEY } from "../results/entries.ts";
import { results } from "../results/schema.ts";
import { arrayOf, inBatches, isAnyOf, rowsOf, type Sql } from "../sql.ts";
import type { JobRow } from "./job-row.ts";

// About 2,000 entries, or fewer with large labels: the driver copies a statement several times, in one go.
const BYTES_PER_STATEMENT = 2 ** 20;
const ENTRY_BYTES = 500;

interface Entry {
  pageKey: string;
  key: string;
  labelBytes: number;
}

/**
 * Records the labels under which `listed` names its pages, of which `added` were new to the job. A page's further
 * entries get a copy of its result: at once if it has one, and otherwise when it is committed.
 */
export async function addEntries(tx: Sql, job: JobRow, listed: NewPage[], added: NewPage[]): Promise<void> {
  job.hasEntries ||= listed.some(({ label }) => label);
  if (!job.hasEntries) return;

  const awaitingFirst = new Set(added.map(({ key }) => key));
  const isNew = new Set(awaitingFirst);
  const bytesOf = ({ label }: NewPage) => ENTRY_BYTES + (label?.json.length ?? 0);
  for (const some of inBatches(listed, bytesOf, BYTES_PER_STATEMENT)) {
    const knownKeys = some.map(({ key }) => key).filter((key) => !isNew.has(key));
    await addUnlabelledEntries(tx, job.id, knownKeys);
    const copies = (await insertEntries(tx, job.id, some)).filter(({ pageKey }) => !awaitingFirst.delete(pageKey));
    const ofKnownPages = copies.filter(({ pageKey }) => !isNew.has(pageKey));
    job.openCopies += copies.length - (await copyResults(tx, job, ofKnownPages));
  }
}

/** Whether `listed`, whose pages the job all has, names any of them in a new way. */
export async function hasNewEntries(tx: Sql, job: JobRow, listed: NewPage[]): Promise<boolean> {
  if (!job.hasEntries) return listed.some(({ label }) => label);
  for (const some of inBatches(listed, () => ENTRY_BYTES, BYTES_PER_STATEMENT)) {
    if ((await newEntriesAmong(tx, job.id, some)).length > 0) return true;
  }
  return false;
}

function insertEntries(tx: Sql, jobId: string, listed: NewPage[]): Promise<Entry[]> {
  return rowsOf<Entry>(
    tx,
    sql`
      insert into entries (job_id, page_key, key, label)
      select ${jobId}::uuid, * from unnest(
        ${arrayOf(listed, "uuid", ({ key }) => key)}, ${arrayOf(listed, "uuid", ({ label }) => entryKeyOf(label))},
        ${arrayOf(listed, "json", ({ label }) => label?.json ?? null)})
      on conflict do nothing
      returning page_key as "pageKey", key, coalesce(octet_length(label::text), 0) as "labelBytes"`,
  );
}

/** Pages that joined the job before any label did have no entry. They need one now, to keep their own result. */
async function addUnlabelledEntries(tx: Sql, jobId: string, pageKeys: string[]): Promise<void> {
  if (pageKeys.length === 0) return;
  const rows = await rowsOf<{ pageKey: string }>(
    tx,
    sql`
      insert into entries (job_id, page_key, key)
      select distinct ${jobId}::uuid, known, ${UNLABELLED_KEY}::uuid from unnest(${arrayOf(pageKeys, "uuid", (key) => key)}) as known
      where not ${hasAnyEntry(jobId, sql`known`)}
      returning page_key as "pageKey"`,
  );
  if (rows.length === 0) return;
  const keys = rows.map(({ pageKey }) => pageKey);
  await tx
    .update(results)
    .set({ entryKey: UNLABELLED_KEY })
    .where(and(eq(results.jobId, jobId), isAnyOf(results.pageKey, keys), isNull(results.entryKey)));
}

/** Gives those entries whose page has a result a copy of it. Returns their number. */
async function copyResults(tx: Sql, job: JobRow, copies: Entry[]): Promise<number> {
  if (copies.length === 0) return 0;
  const { pageKey, url, position, outcome, statusCode, contentHash, errorCode, errorMessage } = results;
  const bytes = sql<number | null>`${results.bytes} - ${LABEL_BYTES}`;
  const keys = copies.map((copy) => copy.pageKey);
  const originals = await tx
    .selectDistinctOn([pageKey], {
      pageKey,
      url,
      position,
      outcome,
      statusCode,
      contentHash,
      errorCode,
      errorMessage,
      bytes,
    })
    .from(results)
    .where(and(eq(results.jobId, job.id), isAnyOf(pageKey, keys), isNotNull(results.entryKey)))
    .orderBy(pageKey, position);
  const byPage = new Map(originals.map((original) => [original.pageKey, original]));

  const rows = copies.flatMap(({ pageKey: key, key: entryKey, labelBytes }): PlacedResult[] => {
    const original = byPage.get(key);
    if (!original?.outcome) return [];
    const { errorCode: code, errorMessage: message, bytes } = original;
    const content = {
      ...{ outcome: original.outcome, statusCode: original.statusCode, contentHash: original.contentHash },
      ...(bytes !== null && { bytes: bytes + labelBytes, copyOf: original.position }),
      ...(code && { failure: { code, message: message ?? "" } }),
    };
    return [placeResult(job, { page: { key, url: original.url }, entryKey, ...content })];
  });
  await addEvents(tx, job, "page", await appendResults(tx, job.id, rows));
  return rows.length;
}
