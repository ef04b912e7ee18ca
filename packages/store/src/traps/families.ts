import { isCalendar, type Skip, type TrapKind } from "@longline/core";
import type { SkippedUrl, VisitRecord } from "../commit/visit-record.ts";
import type { JobRow } from "../jobs/job-row.ts";
import type { Sql } from "../sql.ts";
import { type LeftOut, mayBeLeftOut } from "./left-out.ts";
import { readDigests, trapStateOf } from "./state.ts";
import { addSuspects, dropSuspects, type NewSuspect, noteCuts } from "./suspects.ts";
import type { FamilyState, TrapEvidence, TrapState } from "./types.ts";

// Judges the pages that may be part of a trap by what they give, and decides when a family is left.

interface Patience {
  /** After this many barren pages in a row, the links of barren pages are dropped. A calendar runs both ways. */
  pages: number;
  /** After this many, so are all the family's other links. */
  all?: number;
  /** What a barren page counts as, if it may be a record that differs only in its number or date. */
  doubtful: number;
  what: string;
}

const PATIENCE: Record<TrapKind, Patience> = {
  year: { pages: 24, doubtful: 0.1, what: "a calendar" },
  month: { pages: 60, doubtful: 0.1, what: "a calendar" },
  day: { pages: 130, doubtful: 0.1, what: "a calendar" },
  paging: { pages: 10, doubtful: 0.01, what: "a list's pages" },
  counter: { pages: 60, doubtful: 0.01, what: "a run of numbered pages" },
  filter: { pages: 30, all: 300, doubtful: 1, what: "a list's filters and orders" },
  repeat: { pages: 12, doubtful: 1, what: "a path that repeats" },
  token: { pages: 3, all: 9, doubtful: 0.01, what: "URLs that differ in a token or a return address" },
};

const MOST_FAMILIES = 128;
const EMPTY_DATES = { perFullOne: 2, most: 40 };

const endless = (kind: TrapKind, lead: string): Skip => ({
  reason: "trap",
  rule: "endless",
  detail: `${lead} ${PATIENCE[kind].what}.`,
});
const barrenPage = (kind: TrapKind) => endless(kind, "It gave nothing new, and is part of");
const barrenFamily = (kind: TrapKind) => endless(kind, "Many pages in a row gave nothing new in");

// The letter keeps the name from being a number, which an object would sort first.
const nameOf = (family: string) => `f${family.slice(0, 8)}`;

function familyOf({ families }: TrapState, family: string): FamilyState {
  const name = nameOf(family);
  const state = families[name] ?? { barren: 0, lists: 0 };
  delete families[name];
  families[name] = state;
  for (const old of Object.keys(families).slice(0, -MOST_FAMILIES)) delete families[old];
  return state;
}

function weigh(trap: TrapEvidence, family: FamilyState, unseen: Set<string>) {
  const isNew = trap.marks.some((spellings) => spellings.every((mark) => unseen.has(mark)));
  const isRepeat = trap.exactMark !== undefined && !unseen.has(trap.exactMark);
  if (trap.linksMark && unseen.has(trap.linksMark)) family.lists++;
  for (const mark of [...trap.marks.flat(), ...(trap.alsoSeen ?? []), trap.exactMark ?? ""]) unseen.delete(mark);
  // Where earlier pages listed items, one that differs only in its number lists none.
  const isSure = trap.isSure || isRepeat || trap.isBeyondReason === true || family.lists > 2;
  return { isBarren: !isNew || trap.isBeyondReason === true, isEmpty: !isNew && isSure, isSure };
}

/** Whether an empty page gives a document all the same. A calendar's few empty months belong to it. */
function isSpared(state: TrapState, kind: TrapKind): boolean {
  if (!isCalendar(kind) || state.emptyDates === 0) return false;
  state.emptyDates--;
  return true;
}

/** Returns the pages that give no result. Their suspect links are stored, dropped, or put back among `found`. */
export async function judgeYields(
  tx: Sql,
  job: JobRow,
  records: VisitRecord[],
  unseen: Set<string>,
  skips: SkippedUrl[],
) {
  const state = trapStateOf(job);
  const leftOut = new Map<VisitRecord, LeftOut>();
  const suspects: NewSuspect[] = [];
  const met = new Map<string, TrapKind>();
  const above = await readDigests(
    tx,
    job,
    records.flatMap(({ trap }) => trap?.above?.key ?? []),
  );

  /** Whether the page's links are those of a barren page. */
  function judge(record: VisitRecord): boolean {
    const { trap, page } = record;
    // A redirect, an error or an ordinary page is no reason to go on one at a time.
    if (!trap && page.suspicion !== null) state.streak += state.streak < 0 ? -1 : 1;
    if (!trap) return false;
    const { kind } = trap;
    const family = familyOf(state, trap.family);
    const weight = weigh(trap, family, unseen);
    const repeatsAbove = trap.above?.digests.includes(above.get(trap.above.key)?.digest ?? "") === true;
    const isBarren = weight.isBarren || repeatsAbove;
    // What an ordinary page links to is a page, whatever its shape. Which of those comes first is also left to chance.
    const isSuspect = page.suspicion !== null && page.suspicion !== "waited";

    if (isSuspect) {
      family.barren = isBarren ? family.barren + (weight.isSure ? 1 : PATIENCE[kind].doubtful) : 0;
      state.streak = isBarren ? Math.min(state.streak, 0) - 1 : Math.max(state.streak, 0) + 1;
      if (isCalendar(kind) && !isBarren)
        state.emptyDates = Math.min(state.emptyDates + EMPTY_DATES.perFullOne, EMPTY_DATES.most);
      met.set(trap.family, kind);
    }
    const isEmpty = repeatsAbove || (isSuspect && weight.isEmpty && !isSpared(state, kind));
    if (isEmpty && mayBeLeftOut(record)) leftOut.set(record, { suspicion: kind, skip: barrenPage(kind) });
    return isBarren && (isSuspect || kind === "paging");
  }

  for (const record of records) {
    const isFromBarren = judge(record);
    for (const link of record.suspects ?? []) {
      if (link.kind === "paging" && !isFromBarren) record.found?.push(link);
      else suspects.push({ ...link, linkedFrom: record.page.key, isFromBarren });
      met.set(link.family, link.kind);
    }
  }

  await addSuspects(tx, job, suspects, skips);
  const cut: string[] = [];
  for (const [family, kind] of met) {
    const barren = state.families[nameOf(family)]?.barren ?? 0;
    const { pages, all = Infinity } = PATIENCE[kind];
    if (barren >= pages)
      await dropSuspects(tx, job, { family, onlyFromBarren: barren < all }, barrenFamily(kind), skips);
    if (barren >= pages) cut.push(family);
  }
  await noteCuts(tx, job, cut);
  return leftOut;
}
