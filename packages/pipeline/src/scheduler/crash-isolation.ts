import { SUSPECT_CRASHES, type VisitRecord } from "@longline/store";
import { AGAIN } from "../page/early-ends.ts";
import type { VisitInput, VisitResult } from "../page/types.ts";

interface Deps {
  beginIsolatedRun(input: VisitInput): Promise<void>;
  visit(input: VisitInput): Promise<VisitResult>;
  /** Resolves once the record's commit is over. */
  commit(input: VisitInput, visited: VisitResult, options?: { atOnce: boolean }): Promise<void>;
}

const SUSPECTS_AT_ONCE = 8;
const MOST_CRASHES = SUSPECT_CRASHES + 2;
const RETRY_MS = 1_000;

/**
 * Visits a page and commits its record. When a worker dies, any of its pages may be the cause. After three deaths they
 * are tried a few at a time, and after one more each alone, so that only the page at fault ends as an error.
 */
export function createCrashIsolation({
  beginIsolatedRun,
  visit,
  commit,
}: Deps): (input: VisitInput) => Promise<VisitResult> {
  const waiting: { places: number; begin(): void }[] = [];
  let free = SUSPECTS_AT_ONCE;

  function admitWaiting(): void {
    for (let [first] = waiting; first && first.places <= free; [first] = waiting) {
      free -= first.places;
      waiting.shift()?.begin();
    }
  }

  /** False if the page was aborted while it waited. */
  async function takePlaces({ signal, waitWithoutSlot }: VisitInput, places: number): Promise<boolean> {
    const { promise, resolve } = Promise.withResolvers<boolean>();
    const entry = { places, begin: () => resolve(true) };
    waiting.push(entry);
    admitWaiting();
    if (!waiting.includes(entry)) return true;
    signal.addEventListener("abort", () => {
      if (!waiting.includes(entry)) return;
      waiting.splice(waiting.indexOf(entry), 1);
      resolve(false);
      admitWaiting();
    });
    return waitWithoutSlot(() => promise);
  }

  function queueCommit(input: VisitInput, verdict: VisitRecord["verdict"]): VisitResult {
    const result = { record: { page: input.page, verdict } };
    void commit(input, result);
    return result;
  }

  async function trySuspect(input: VisitInput): Promise<VisitResult> {
    const places = input.page.crashes === SUSPECT_CRASHES ? 1 : SUSPECTS_AT_ONCE;
    if (!(await takePlaces(input, places))) return queueCommit(input, AGAIN);
    const freePlaces = () => {
      free += places;
      admitWaiting();
    };
    try {
      await beginIsolatedRun(input);
    } catch {
      freePlaces();
      return queueCommit(input, { ...AGAIN, delayMs: RETRY_MS });
    }
    const result = await visit(input);
    // Keep its places until the commit, because a crash before then would count against this page.
    void commit(input, result, { atOnce: true }).then(freePlaces);
    return result;
  }

  return async (input) => {
    const { crashes } = input.page;
    if (crashes >= MOST_CRASHES) {
      const message = `A worker stopped while it held this page, ${crashes} times over.`;
      return queueCommit(input, { kind: "failed", failure: { code: "worker_crashed", message } });
    }
    if (crashes >= SUSPECT_CRASHES) return trySuspect(input);
    const result = await visit(input);
    void commit(input, result);
    return result;
  };
}
