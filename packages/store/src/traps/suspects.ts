import { type CrawlOptions, pagesTowardsLimit, type Skip } from "@longline/core";
import { type SQL, sql } from "drizzle-orm";
import type { SkippedUrl } from "../commit/visit-record.ts";
import { insertPages } from "../frontier/insert-pages.ts";
import { type PagePlace, placeOfNew } from "../frontier/lanes.ts";
import { hashKey } from "../hash-key.ts";
import type { JobRow } from "../jobs/job-row.ts";
import { reportOf } from "../skips/note-visits.ts";
import { forgetSkips } from "../skips/save-skips.ts";
import { arrayOf, rowsOf, type Sql } from "../sql.ts";
import { addMarks, trapStateOf } from "./state.ts";
import type { SuspectLink } from "./types.ts";

export interface NewSuspect extends SuspectLink {
  linkedFrom: string;
  isFromBarren: boolean;
}

type Row = Pick<NewSuspect, "key" | "url" | "domain" | "depth" | "kind" | "linkedFrom">;

const MOST_SUSPECTS = 20_000;
const MOST_AT_ONCE = 64;
/** More could run far past the point where their family is left. */
const MOST_BARREN_AT_ONCE = 6;

const TOO_MANY: Skip = {
  reason: "trap",
  rule: "endless",
  detail: "The site has too many links that look like a trap's.",
};
const PUT_LAST: Skip = { reason: "limit", detail: "It was put last, as it may be part of a trap." };

const COLUMNS = sql`key, url, domain, depth, kind, linked_from as "linkedFrom"`;
const isNotInFrontier = (jobId: string, key: SQL) =>
  sql`(select key from pages where pages.job_id = ${jobId} and pages.key = ${key}) is null`;

export const cutMarkOf = (family: string): string => hashKey(`cut ${family}`);

export async function noteCuts(tx: Sql, job: JobRow, families: string[]): Promise<void> {
  if (job.spec.onlyChanged !== undefined) await addMarks(tx, job, families.map(cutMarkOf));
}

/** Stores the links that the frontier lacks. One that is stored already keeps the best way to it. */
export async function addSuspects(tx: Sql, job: JobRow, links: NewSuspect[], skips: SkippedUrl[]): Promise<void> {
  const state = trapStateOf(job);
  const best = new Map<string, NewSuspect>();
  for (const link of links) {
    if (best.has(link.key) && (link.isFromBarren || !best.get(link.key)?.isFromBarren)) continue;
    // The links of barren pages leave half the room to the others.
    const hasRoom = state.suspects + best.size < MOST_SUSPECTS / (link.isFromBarren ? 2 : 1);
    if (hasRoom) best.set(link.key, link);
    else skips.push({ key: link.key, url: link.url, linkedFrom: link.linkedFrom, ...TOO_MANY });
  }
  const some = [...best.values()];
  if (some.length === 0) return;
  const rows = await rowsOf<{ isNew: boolean; depth: number }>(
    tx,
    sql`
      insert into suspect_links as old (job_id, key, family, linked_from, depth, is_from_barren, kind, domain, url)
      select ${job.id}::uuid, link.* from unnest(
        ${arrayOf(some, "uuid", (link) => link.key)}, ${arrayOf(some, "uuid", (link) => link.family)},
        ${arrayOf(some, "uuid", (link) => link.linkedFrom)}, ${arrayOf(some, "int", (link) => link.depth)},
        ${arrayOf(some, "bool", (link) => link.isFromBarren)}, ${arrayOf(some, "text", (link) => link.kind)},
        ${arrayOf(some, "text", (link) => link.domain)}, ${arrayOf(some, "text", (link) => link.url)}
      ) as link (key, family, linked_from, depth, is_from_barren, kind, domain, url)
      where ${isNotInFrontier(job.id, sql`link.key`)}
      on conflict (job_id, key) do update set is_from_barren = old.is_from_barren and excluded.is_from_barren,
        depth = least(old.depth, excluded.depth),
        linked_from = case when excluded.depth < old.depth then excluded.linked_from else old.linked_from end
      where excluded.depth < old.depth or excluded.is_from_barren < old.is_from_barren
      returning xmax = 0 as "isNew", depth`,
  );
  for (const { isNew, depth } of rows) {
    state.suspects += Number(isNew);
    state.shallowest = Math.min(state.shallowest ?? depth, depth);
  }
}

export async function dropSuspects(
  tx: Sql,
  job: JobRow,
  { family, onlyFromBarren }: { family: string; onlyFromBarren: boolean },
  skip: Skip,
  skips: SkippedUrl[],
): Promise<void> {
  const rows = await rowsOf<Row & { isUnknown: boolean }>(
    tx,
    sql`
      delete from suspect_links as link
      where job_id = ${job.id} and family = ${family} and (is_from_barren or not ${onlyFromBarren})
      returning ${COLUMNS}, ${isNotInFrontier(job.id, sql`link.key`)} as "isUnknown"`,
  );
  trapStateOf(job).suspects -= rows.length;
  for (const { key, url, linkedFrom, isUnknown } of rows) if (isUnknown) skips.push({ key, url, linkedFrom, ...skip });
}

/** Counts what is still put off when a crawl or a map reaches its limit. */
export async function skipPutOff(tx: Sql, job: JobRow, { limit }: CrawlOptions, skips: SkippedUrl[]): Promise<void> {
  if (!job.trapState?.suspects) return;
  if ((job.kind === "map" ? job.knownPages - job.openPages : pagesTowardsLimit(job)) < limit) return;
  const rows = await rowsOf<Row>(
    tx,
    sql`select ${COLUMNS} from suspect_links as link where job_id = ${job.id} and ${isNotInFrontier(job.id, sql`link.key`)}`,
  );
  for (const { key, url, linkedFrom } of rows) skips.push({ key, url, linkedFrom, ...PUT_LAST });
}

/**
 * For a crawl with nothing else to fetch: opens the next suspects. They go one at a time and in a fixed order, so that
 * every run keeps the same ones. More go at once while they all come out alike.
 */
export async function openSuspects(tx: Sql, job: JobRow, crawl: CrawlOptions, room: number): Promise<PagePlace[]> {
  const state = job.trapState;
  // A limit on depth is exact only if no level is put off past the next.
  const order = crawl.maxHops === null ? sql`is_from_barren, family, depth, url` : sql`depth, is_from_barren, url`;
  while (state && state.suspects > 0 && job.followsLinks) {
    const atOnce = Math.min(
      1 + Math.floor(Math.abs(state.streak) / 6),
      state.streak < 0 ? MOST_BARREN_AT_ONCE : MOST_AT_ONCE,
    );
    const rows = await rowsOf<Row>(
      tx,
      sql`
        with next as (
          delete from suspect_links as link where job_id = ${job.id} and key = any(array(
            select key from suspect_links where job_id = ${job.id} order by ${order} limit ${Math.min(atOnce, room)}))
          returning ${COLUMNS}
        )
        select * from next order by depth, url`,
    );
    state.suspects = rows.length === 0 ? 0 : state.suspects - rows.length;
    const added = await insertPages(
      tx,
      job,
      rows.map((row) => ({ ...row, role: "page", state: "open" })),
    );
    if (crawl.maxHops !== null) {
      const [least] = await rowsOf<{ depth: number | null }>(
        tx,
        sql`select min(depth) as depth from suspect_links where job_id = ${job.id}`,
      );
      state.shallowest = least?.depth ?? undefined;
    }
    if (added.length === 0) continue;

    const opened = rows.filter(({ key }) => added.some((page) => page.key === key));
    await forgetSkips(
      tx,
      job.id,
      reportOf(job),
      opened.map(({ key }) => key),
    );
    const keys = arrayOf(opened, "uuid", ({ key }) => key);
    await tx.execute(sql`
      update pages set suspicion = link.kind
      from unnest(${keys}, ${arrayOf(opened, "text", ({ kind }) => kind)}) as link (key, kind)
      where pages.job_id = ${job.id} and pages.key = any(${keys}) and pages.key = link.key`);
    return added.map(placeOfNew);
  }
  return [];
}
