import {
  type CrawlReport,
  cleanText,
  kindOfSkip,
  MOST_SKIP_EXAMPLES,
  MOST_SKIPS_COUNTED,
  SKIP_REASONS,
  type Skip,
  storedSkips,
  withoutLogin,
  withoutLoginsIn,
} from "@longline/core";
import { sql } from "drizzle-orm";
import type { SkippedUrl } from "../commit/visit-record.ts";
import { hashKey } from "../hash-key.ts";
import { arrayOf, rowsOf, type Sql } from "../sql.ts";

const MOST_TEXT_CHARS = 1_000;
/** A URL that was left out for one of these may yet be reached in another way. */
const MAY_BE_CRAWLED_LATER = /^(depth\.hops|limit|trap|robots\.nofollow)/;

type Counted = Pick<Skip, "reason" | "rule"> & { count: number };

interface Row extends SkippedUrl {
  key: string;
  isExample: boolean;
}

export const shortened = (text: string): string =>
  cleanText(text.length > MOST_TEXT_CHARS ? `${text.slice(0, MOST_TEXT_CHARS)}…` : text);

export const keyOfLink = (url: string): string => hashKey(`link ${withoutLogin(url)}`);

function addToCounts({ skips }: CrawlReport, changes: Counted[]): void {
  for (const change of changes) skips[kindOfSkip(change)] = (skips[kindOfSkip(change)] ?? 0) + change.count;
}

/** Takes back the skips of these keys, which the frontier now has. */
export async function forgetSkips(tx: Sql, jobId: string, report: CrawlReport, keys: string[]): Promise<void> {
  const mayHaveSome = Object.entries(report.skips).some(([kind, count]) => count && MAY_BE_CRAWLED_LATER.test(kind));
  if (keys.length === 0 || !mayHaveSome) return;
  const changes = await rowsOf<Counted>(
    tx,
    sql`
      with gone as (
        delete from skipped_urls where job_id = ${jobId} and key = any(${arrayOf(keys, "uuid", (key) => key)})
        returning reason, rule
      )
      select reason, rule, -count(*)::int as count from gone group by reason, rule`,
  );
  addToCounts(report, changes);
}

/** Stores the skips that are new, as far as their reasons have room, and counts them on `report`. */
export async function saveSkips(tx: Sql, jobId: string, report: CrawlReport, skips: SkippedUrl[]): Promise<void> {
  // A row that turns out to be known leaves its room to those that had none.
  for (let left = skips; left.length > 0; ) {
    const { rows, rest } = chooseRows(report, left);
    if (rows.length > 0) addToCounts(report, await insertRows(tx, jobId, rows));
    left = rest;
  }
  const full = SKIP_REASONS.filter((reason) => storedSkips(report, reason) >= MOST_SKIPS_COUNTED);
  if (full.length > 0) report.full = [...new Set([...(report.full ?? []), ...full])];
}

/** `rest` are the skips that fit only if some of `rows` are stored already. Those of a full reason are dropped. */
function chooseRows(report: CrawlReport, skips: SkippedUrl[]) {
  const roomOf = new Map(SKIP_REASONS.map((reason) => [reason, MOST_SKIPS_COUNTED - storedSkips(report, reason)]));
  const taken = new Map<string, number>();
  const take = (name: string) => taken.set(name, (taken.get(name) ?? 0) + 1).get(name) as number;
  const rows = new Map<string, Row>();
  const rest: SkippedUrl[] = [];
  for (const skip of skips) {
    const room = roomOf.get(skip.reason) ?? 0;
    if (room <= 0) continue;
    const key = skip.key ?? keyOfLink(skip.url);
    if (rows.has(key)) continue;
    // A little more than fits, so that many known URLs need few rounds.
    if (take(skip.reason) > room + MOST_SKIP_EXAMPLES) {
      rest.push(skip);
      continue;
    }
    // One with a key of the frontier may be taken back, so each of those must be able to serve as an example.
    const kind = kindOfSkip(skip);
    const isWanted = (report.skips[kind] ?? 0) < MOST_SKIP_EXAMPLES && take(`${kind} examples`) <= MOST_SKIP_EXAMPLES;
    rows.set(key, { ...skip, key, isExample: skip.key !== undefined || isWanted });
  }
  return { rows: [...rows.values()], rest };
}

function insertRows(tx: Sql, jobId: string, rows: Row[]): Promise<Counted[]> {
  const urlOf = ({ isExample, url }: Row) => (isExample ? shortened(withoutLogin(url)) : null);
  const detailOf = ({ isExample, detail }: Row) =>
    isExample && detail ? shortened(withoutLoginsIn(detail, "message")) : null;
  return rowsOf<Counted>(
    tx,
    sql`
      with added as (
        insert into skipped_urls (job_id, key, linked_from, reason, rule, url, detail)
        select ${jobId}::uuid, key, linked_from, reason, rule, url, detail
        from unnest(
          ${arrayOf(rows, "uuid", (row) => row.key)}, ${arrayOf(rows, "uuid", (row) => (row.isExample ? row.linkedFrom : null))},
          ${arrayOf(rows, "text", (row) => row.reason)}, ${arrayOf(rows, "text", (row) => row.rule)},
          ${arrayOf(rows, "text", urlOf)}, ${arrayOf(rows, "text", detailOf)}
        ) as skip (key, linked_from, reason, rule, url, detail)
        on conflict do nothing
        returning reason, rule
      )
      select reason, rule, count(*)::int as count from added group by reason, rule`,
  );
}
