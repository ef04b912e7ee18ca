import { type Outcome, SUSPECT_CRASHES } from "@longline/store";
import { AGAIN } from "../page/outcomes.ts";
import type { PageOrder, Visited } from "../page/types.ts";

interface Deps {
  beginIsolatedRun(order: PageOrder): Promise<void>;
  visit(order: PageOrder): Promise<Visited>;
  /** Resolves once the outcome's commit is over. */
  commit(order: PageOrder, visited: Visited, options?: { atOnce: boolean }): Promise<void>;
}

const SUSPECTS_AT_ONCE = 8;
const MOST_CRASHES = SUSPECT_CRASHES + 2;
const RETRY_MS = 1_000;

/**
 * Visits a page and hands its outcome over. When a worker dies, any of its pages may be the cause. After three deaths
 * they are tried a few at a time, and after one more each alone, so that only the page at fault ends as an error.
 */
export function createCrashIsolation({
  beginIsolatedRun,
  visit,
  commit,
}: Deps): (order: PageOrder) => Promise<Visited> {
  const waiting: { places: number; begin(): void }[] = [];
  let free = SUSPECTS_AT_ONCE;

  function admitWaiting(): void {
    for (let [first] = waiting; first && first.places <= free; [first] = waiting) {
      free -= first.places;
      waiting.shift()?.begin();
    }
  }

  /** False if the page was aborted while it waited. */
  async function takePlaces({ signal, standAside }: PageOrder, places: number): Promise<boolean> {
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
    return standAside(() => promise);
  }

  function settle(order: PageOrder, verdict: Outcome["verdict"]): Visited {
    const visited = { outcome: { page: order.page, verdict } };
    void commit(order, visited);
    return visited;
  }

  async function trySuspect(order: PageOrder): Promise<Visited> {
    const places = order.page.crashes === SUSPECT_CRASHES ? 1 : SUSPECTS_AT_ONCE;
    if (!(await takePlaces(order, places))) return settle(order, AGAIN);
    const endTrial = () => {
      free += places;
      admitWaiting();
    };
    try {
      await beginIsolatedRun(order);
    } catch {
      endTrial();
      return settle(order, { ...AGAIN, delayMs: RETRY_MS });
    }
    const visited = await visit(order);
    // Until the commit, a crash would count against it.
    void commit(order, visited, { atOnce: true }).then(endTrial);
    return visited;
  }

  return async (order) => {
    const { crashes } = order.page;
    if (crashes >= MOST_CRASHES) {
      const message = `A worker stopped while it held this page, ${crashes} times over.`;
      return settle(order, { kind: "failed", failure: { code: "worker_crashed", message } });
    }
    if (crashes >= SUSPECT_CRASHES) return trySuspect(order);
    const visited = await visit(order);
    void commit(order, visited);
    return visited;
  };
}
