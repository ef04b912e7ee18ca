import type { Lane } from "@longline/core";
import type { DomainRange } from "@longline/store";

/** Reads a job's lanes from Postgres a few at a time. One scan goes over all its domains. */
export interface LaneFinder {
  /** Whether a scan is under way or asked for. */
  hasMore(): boolean;
  isUnderWay(): boolean;
  /** Asks for a whole scan, after any that is under way. */
  scanAgain(): void;
  /** Abandons the scan that is under way, and starts one at another domain. */
  startElsewhere(): void;
  /** When the next scan is due, as pages may have become ready without this worker being told. */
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
// A scan of very many domains is followed by a pause this many times as long as its reads took.
const PAUSE_RATIO = 20;

export function createLaneFinder({ findLanes, pickDomain, openPages }: Deps): LaneFinder {
  let ranges: DomainRange[] = [];
  let isAskedFor = false;
  let isWide = false;
  let readingMs = 0;
  let staleAtMs = performance.now() + STALE_MS;

  /**
   * Workers that share a job of many domains start at different ones, so that they seldom compete for the same pages.
   */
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

    scanAgain() {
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
        staleAtMs = performance.now() + Math.max(STALE_MS, Math.min(PAUSE_RATIO * readingMs, 10 * STALE_MS));
      }
    },
  };
}
