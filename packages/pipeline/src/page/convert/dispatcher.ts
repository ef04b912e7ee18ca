import { sizeOf } from "@longline/convert";
import { createFairQueue } from "../../runtime/fair-queue.ts";
import { createShares, type Owner } from "../../runtime/shares.ts";
import { CLOSED, type ConversionFailure, type ConversionInput, type ConversionResult } from "./result.ts";

/** Threads or processes. */
interface Pool {
  /** A failure is the whole group's. */
  run(inputs: ConversionInput[], unwanted: AbortSignal | undefined): Promise<ConversionResult[] | ConversionFailure>;
  close(): Promise<void>;
}

export interface ConversionOwner {
  owner: Owner;
  /** Aborted when the result is no longer wanted. */
  signal?: AbortSignal;
}

interface Page {
  input: ConversionInput;
  signal: AbortSignal | undefined;
  group?: Group;
  resolve(result: ConversionResult): void;
}

/** Pages of one job that go to a thread in one message. */
interface Group {
  owner: Owner;
  pages: Set<Page>;
  bytes: number;
  mayBeSlow: boolean;
  /** When it began to wait, and later when it began to run. */
  since: number;
}

/** The two spare threads are used only while all the regular ones are stuck on slow work. */
type Thread = "regular" | "spareForQuickPages" | "spareForAnotherTeam";
export const SPARE_THREADS = 2;

// A message to a thread costs as much as a tenth of a small page.
const GROUP = { pages: 64, bytes: 2 ** 20 };
// Each thread has to compile the converter anew, so one more is used only when pages have waited this long.
const WAIT_FOR_ANOTHER_THREAD_MS = 100;
// After this long a thread counts as stuck. Quick pages get longer, as they may only be waiting for their thread to
// start.
const HELD_UP_MS = { slow: 250, quick: 2_000 };

/** Shares the threads by team, then by job. Waiting here uses none of a conversion's deadline. */
export function createDispatcher(limits: { threads: number }, pool: Pool) {
  const held = createShares();
  const queue = createFairQueue<Group>(held);
  const quickQueue = createFairQueue<Group>(held);
  const oldestFirst = new Set<Group>();
  const openGroups = new Map<string, Group>();
  const running: Record<Thread, Set<Group>> = {
    regular: new Set(),
    spareForQuickPages: new Set(),
    spareForAnotherTeam: new Set(),
  };
  let scrapesWaiting = 0;
  let timer: NodeJS.Timeout | undefined;

  function enqueue(owner: Owner, mayBeSlow: boolean): Group {
    const group = { owner, mayBeSlow, pages: new Set<Page>(), bytes: 0, since: performance.now() };
    oldestFirst.add(group);
    queue.add(owner, group);
    if (!mayBeSlow) quickQueue.add(owner, group);
    if (owner.isScrape) scrapesWaiting++;
    return group;
  }

  function dequeue(group: Group): void {
    const { owner } = group;
    if (!oldestFirst.delete(group)) return;
    queue.delete(owner, group);
    quickQueue.delete(owner, group);
    if (owner.isScrape) scrapesWaiting--;
    if (openGroups.get(owner.jobId) === group) openGroups.delete(owner.jobId);
  }

  function groupWithRoom(owner: Owner, bytes: number): Group {
    const open = openGroups.get(owner.jobId);
    if (open && open.pages.size < GROUP.pages && open.bytes + bytes <= GROUP.bytes) return open;
    const group = enqueue(owner, false);
    openGroups.set(owner.jobId, group);
    return group;
  }

  function join(group: Group, page: Page): void {
    group.pages.add(page);
    group.bytes += sizeOf(page.input.source);
    page.group = group;
  }

  async function run(group: Group, thread: Thread): Promise<void> {
    const pages = [...group.pages];
    const only = pages.length === 1 ? pages[0] : undefined;
    dequeue(group);
    group.since = performance.now();
    running[thread].add(group);
    held.add(group.owner, 1);
    // Aborting a conversion ends its thread, which is worth it only for a slow one.
    const results = await pool.run(
      pages.map(({ input }) => input),
      group.mayBeSlow ? only?.signal : undefined,
    );
    held.add(group.owner, -1);
    running[thread].delete(group);
    if (Array.isArray(results)) for (const [index, result] of results.entries()) pages[index]?.resolve(result);
    else if (only) only.resolve({ failure: results });
    // Any page of the group may have killed the thread, so each is tried again alone.
    else for (const page of group.pages) join(enqueue(group.owner, true), page);
    dispatch();
  }

  /** When the next group may have a regular thread, or if none is free, a spare one. */
  function nextStartAt(oldest: Group): number {
    const { regular } = running;
    if (regular.size === 0) return 0;
    if (regular.size < limits.threads) return scrapesWaiting > 0 ? 0 : oldest.since + WAIT_FOR_ANOTHER_THREAD_MS;
    return Math.max(...[...regular].map(({ since, mayBeSlow }) => since + HELD_UP_MS[mayBeSlow ? "slow" : "quick"]));
  }

  function startOn(thread: Thread, group: Group | undefined): boolean {
    if (group) void run(group, thread);
    return group !== undefined;
  }

  // A job that is itself blocking a thread gets no spare one.
  const jobHoldsNone = (owner: Owner) => held.ofJob(owner) === 0;
  const teamHoldsNone = (owner: Owner) => held.ofTeam(owner) === 0;

  function startNext(): boolean {
    if (running.regular.size < limits.threads) return startOn("regular", queue.next());
    if (running.spareForQuickPages.size === 0 && startOn("spareForQuickPages", quickQueue.next(jobHoldsNone)))
      return true;
    return running.spareForAnotherTeam.size === 0 && startOn("spareForAnotherTeam", queue.next(teamHoldsNone));
  }

  function dispatch(): void {
    clearTimeout(timer);
    for (let [oldest] = oldestFirst; oldest; [oldest] = oldestFirst) {
      const leftMs = nextStartAt(oldest) - performance.now();
      if (leftMs > 0) timer = setTimeout(dispatch, leftMs);
      if (leftMs > 0 || !startNext()) return;
    }
  }

  return {
    async run(
      input: ConversionInput,
      { owner, signal }: ConversionOwner,
      mayBeSlow: boolean,
    ): Promise<ConversionResult> {
      if (signal?.aborted) return { failure: CLOSED };
      const { promise, resolve } = Promise.withResolvers<ConversionResult>();
      const page: Page = { input, signal, resolve };
      // Remove the page from its group, which would keep its bytes in memory. The caller does not wait for a running
      // group.
      function giveUp(): void {
        page.group?.pages.delete(page);
        if (page.group?.pages.size === 0) dequeue(page.group);
        resolve({ failure: CLOSED });
      }
      join(mayBeSlow ? enqueue(owner, true) : groupWithRoom(owner, sizeOf(input.source)), page);
      signal?.addEventListener("abort", giveUp);
      dispatch();
      return promise.finally(() => signal?.removeEventListener("abort", giveUp));
    },
    close: pool.close,
  };
}
