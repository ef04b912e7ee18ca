import type { Lane } from "@longline/core";
import type { DomainRange } from "@longline/store";

/** Reads a job's lanes from Postgres a few at a time, in passes over all its domains. */
export interface LaneFinder {
  /** Whether a pass is under way or asked for. */
  hasMore(): boolean;
  isUnderWay(): boolean;
  /** Asks for a whole pass, after any that is under way. */
  lookAgain(): void;
  /** Gives up the pass that is under way for one from elsewhere. */
  startElsewhere(): void;
  /** From when on the last pass is so long ago that pages may have come due unnoticed. */
  staleAtMs(): number;
  next(): Promise<Lane[]>;
}

interface Deps {
  findLanes(range: DomainRange, limit: number): Promise<Lane[]>;
  pickDomain(): Promise<string | undefined>;
  openPages(): number;
}

export const LANES_PER_READ = 128;
const STALE_MS = 3_000;
// A pass over very many domains is followed by a rest this many times as long as its reads took.
const REST_RATIO = 20;

export function createLaneFinder({ findLanes, pickDomain, openPages }: Deps): LaneFinder {
  let ranges: DomainRange[] = [];
  let isAskedFor = false;
  let isWide = false;
  let readingMs = 0;
  let staleAtMs = performance.now() + STALE_MS;

  /** Workers that share a wide job start at different domains, so that they seldom ask for the same ones. */
  async function plan(): Promise<DomainRange[]> {
    const start = isWide || openPages() > LANES_PER_READ ? await pickDomain() : undefined;
    if (!start) return [{ after: "", through: null }];
    return [
      { after: start, through: null },
      { after: "", through: start },
    ];
  }

  async function read(): Promise<Lane[]> {
    if (ranges.length === 0) {
      isAskedFor = false;
      readingMs = 0;
      ranges = await plan();
    }
    const planned = ranges;
    const [range] = planned as [DomainRange];
    const lanes = await findLanes(range, LANES_PER_READ);
    const last = lanes[LANES_PER_READ - 1];
    if (last) range.after = last.domain;
    else planned.shift();
    isWide ||= last !== undefined;
    return lanes;
  }

  return {
    hasMore: () => isAskedFor || ranges.length > 0,
    isUnderWay: () => ranges.length > 0,
    staleAtMs: () => staleAtMs,

    lookAgain() {
      isAskedFor = true;
    },

    startElsewhere() {
      ranges = [];
      isAskedFor = true;
    },

    async next() {
      const startedAt = performance.now();
      try {
        return await read();
      } catch (error) {
        isAskedFor = true;
        throw error;
      } finally {
        readingMs += performance.now() - startedAt;
        staleAtMs = performance.now() + Math.max(STALE_MS, Math.min(REST_RATIO * readingMs, 10 * STALE_MS));
      }
    },
  };
}
