import { type CrawlOptions, domainOf, loginOf, normaliseUrl, parseTargetUrl } from "@longline/core";
import { and, eq, sql } from "drizzle-orm";
import type { NewPage, PageState } from "../frontier/page.ts";
import { pages } from "../frontier/schema.ts";
import { hashKey } from "../hash-key.ts";
import type { JobRow } from "../jobs/job-row.ts";
import { swapDuplicates } from "../skips/spellings.ts";
import { arrayOf, isAnyOf, rowsOf, type Sql } from "../sql.ts";
import type { VisitRecord } from "./visit-record.ts";

// `/x` and `/x/` share a key and a row, yet a site may answer only one of them. So a row that has no answer yet keeps the
// other spellings, and goes on to the next if its own is dead. A row that has ended dead keeps its result, and a
// spelling that is met later gets a further row, under a key made from the first one's.

const MOST_SPELLINGS = 6;
export const MOST_FURTHER_ROWS = 3;

const furtherKeyOf = (key: string) => hashKey(`${key} further`);

export interface SpelledRow {
  key: string;
  url: string;
  state: PageState;
  spellings?: string[] | null | undefined;
  isDead?: boolean;
}

/** What to select besides. A URL that robots.txt forbids has failed without an attempt. */
export const SPELLING_COLUMNS = {
  spellings: pages.spellings,
  isDead: sql<boolean>`${pages.dead} or (${pages.state} = 'failed' and ${pages.attempt} = 0)`,
};

/** All the session ids and tracking parameters of a URL count as one spelling, and the URL without them as another. */
function spellingOf(href: string, crawl: CrawlOptions): string {
  const url = Object.assign(parseTargetUrl(href), { username: "", password: "" });
  const exact = normaliseUrl(url, { ...crawl, deduplicateSimilarUrls: false, ignoreQueryParameters: false });
  return `${exact} ${exact === url.href}`;
}

/** Notes the spellings in `found` that `rows` lack. Returns those whose row has ended dead, with their further rows. */
export async function noteSpellings(
  tx: Sql,
  job: JobRow,
  crawl: CrawlOptions,
  { found, rows }: { found: NewPage[]; rows: Map<string, SpelledRow> },
): Promise<Map<NewPage, NewPage>> {
  const further = new Map<NewPage, NewPage>();
  const longer = new Map<string, string[]>();
  for (const page of found) {
    const row = rows.get(page.key);
    if (!row || row.url === page.url || page.role !== "page" || page.state === "failed") continue;
    const isPending = row.state === "open" || row.state === "held" || row.state === "listed";
    const met = longer.get(row.key) ?? row.spellings ?? [row.url];
    // A row that was added just now as `failed` is one that robots.txt forbids.
    if (isPending ? met.length >= MOST_SPELLINGS || loginOf(page.url) : !(row.isDead ?? row.state === "failed"))
      continue;
    const spelling = spellingOf(page.url, crawl);
    if (met.some((url) => spellingOf(url, crawl) === spelling)) continue;
    if (isPending) longer.set(row.key, [...met, page.url]);
    else further.set(page, { ...page, key: furtherKeyOf(page.key) });
  }
  if (longer.size > 0) {
    const keys = arrayOf([...longer.keys()], "uuid", (key) => key);
    await tx.execute(sql`
      update pages set spellings = array(select json_array_elements_text(met.urls))
      from unnest(${keys}, ${arrayOf([...longer.values()], "json", (urls) => JSON.stringify(urls))}) as met (key, urls)
      where pages.job_id = ${job.id} and pages.key = any(${keys}) and pages.key = met.key`);
  }
  return further;
}

/** Before a commit settles its pages: a dead page that has another spelling gives no result, and tries that one. */
export async function passOverDeadSpellings(tx: Sql, job: JobRow, records: VisitRecord[]): Promise<VisitRecord[]> {
  if (!job.spec.crawl) return records;
  const nextUrls = await markDead(tx, job, records);
  const swaps = [...nextUrls].map(([record, next]) => ({ dead: record?.page.url ?? "", next }));
  await swapDuplicates(tx, job.id, swaps);
  const kept = records.map((record): VisitRecord => {
    const { page, fetchedBytes = 0, browserMs } = record;
    const url = nextUrls.get(record);
    if (!url) return record;
    const move = { url, domain: domainOf(new URL(url)), redirects: 0 };
    return { page, fetchedBytes, browserMs, verdict: { kind: "again", delayMs: 0, failed: false, move } };
  });
  return redirectPastDead(tx, job, kept, MOST_FURTHER_ROWS);
}

/** Gives the spellings that pages go on with. A retry may also find that a page is dead no more. */
async function markDead(tx: Sql, job: JobRow, records: VisitRecord[]): Promise<Map<VisitRecord | undefined, string>> {
  const gaveNoPage = ({ isDead, ledHome }: VisitRecord) => Boolean(isDead || ledHome);
  const ended = records.filter((each) => each.verdict.kind !== "again" && (gaveNoPage(each) || each.page.isRetry));
  if (ended.length === 0) return new Map();
  const keys = arrayOf(ended, "uuid", ({ page }) => page.key);
  const next = sql`case when visit.dead then spellings[array_position(spellings, url) + 1] end`;
  const rows = await rowsOf<{ n: number; url: string; goesOn: boolean }>(
    tx,
    sql`
      update pages set
        dead = visit.dead and ${next} is null, url = coalesce(${next}, url),
        failures = case when ${next} is null then failures else 0 end
      from unnest(
        ${keys}, ${arrayOf(ended, "int", ({ page }) => page.attempt)},
        ${arrayOf(ended, "bool", gaveNoPage)}
      ) with ordinality as visit (key, attempt, dead, n)
      where pages.job_id = ${job.id} and pages.key = any(${keys})
        and pages.key = visit.key and pages.attempt = visit.attempt and pages.leased
      returning visit.n::int, url, visit.dead and not pages.dead as "goesOn"`,
  );
  return new Map(rows.filter(({ goesOn }) => goesOn).map(({ n, url }) => [ended[n - 1], url]));
}

/** A redirect to a live spelling is no repeat of a dead one, and one to a dead spelling does not stand for the others. */
async function redirectPastDead(
  tx: Sql,
  job: JobRow,
  records: VisitRecord[],
  rowsLeft: number,
): Promise<VisitRecord[]> {
  const keys = records.flatMap(({ destination }) => destination?.key ?? []);
  if (keys.length === 0 || rowsLeft === 0) return records;
  const rows = await tx
    .select({ key: pages.key, url: pages.url, ...SPELLING_COLUMNS })
    .from(pages)
    .where(and(eq(pages.jobId, job.id), isAnyOf(pages.key, keys)));
  const byKey = new Map(rows.map((row) => [row.key, row]));

  const moved = records.map((record): VisitRecord => {
    const { destination, page, isDead } = record;
    const row = destination && byKey.get(destination.key);
    if (!row) return record;
    if (isDead) {
      const isSame = row.url === destination.url && !row.spellings;
      return isSame ? record : { ...record, destination: { ...destination, key: hashKey(`dead ${destination.url}`) } };
    }
    if (!row.isDead || row.url === destination.url) return record;
    const key = furtherKeyOf(row.key);
    return { ...record, destination: key === page.key ? undefined : { ...destination, key } };
  });
  return moved.every((record, at) => record === records[at]) ? records : redirectPastDead(tx, job, moved, rowsLeft - 1);
}

/** Once redirects are merged: the rows that stand for where dead pages ended are dead too. */
export async function markDeadDestinations(tx: Sql, job: JobRow, records: VisitRecord[]): Promise<void> {
  const keys = records.flatMap(({ isDead, destination }) => (isDead && destination ? destination.key : []));
  if (keys.length === 0) return;
  await tx
    .update(pages)
    .set({ dead: true })
    .where(and(eq(pages.jobId, job.id), isAnyOf(pages.key, keys)));
}
