import { type Outcome, type Store, SUSPECT_CRASHES } from "@longline/store";
import type { Visit, Visited } from "../page/visit.ts";
import type { Committer } from "./committer.ts";

interface Deps {
  store: Store;
  committer: Committer;
  visitPage(visit: Visit): Promise<Visited>;
}

const MOST_CRASHES = SUSPECT_CRASHES + 2;
const TRIAL_RETRY_MS = 200;

/**
 * Visits a page and hands its outcome to the committer. When a worker dies, all its pages are suspects.
 * Suspects are tried one at a time, so that only the page that is the cause ends as an error.
 */
export function createPageWork({ store, committer, visitPage }: Deps): (visit: Visit) => Promise<number> {
  let onTrial = false;

  async function visitAndCommit(visit: Visit) {
    const { outcome, laneWaitMs, onStored } = await visitPage(visit);
    const committed = committer.add(outcome).then((stored) => stored && onStored?.());
    return { laneWaitMs, committed };
  }

  function settle(outcome: Outcome): number {
    void committer.add(outcome);
    return 0;
  }

  return async (visit) => {
    const { page } = visit;
    if (page.crashes < SUSPECT_CRASHES) return (await visitAndCommit(visit)).laneWaitMs;
    if (page.crashes >= MOST_CRASHES) {
      const message = `A worker stopped while it held this page, ${page.crashes} times over.`;
      return settle({ page, verdict: { kind: "failed", failure: { code: "worker_crashed", message } } });
    }
    const later: Outcome = { page, verdict: { kind: "again", delayMs: TRIAL_RETRY_MS, failed: false } };
    if (onTrial) return settle(later);

    onTrial = true;
    try {
      await store.beginTrial(page);
      const { laneWaitMs, committed } = await visitAndCommit(visit);
      committer.hurry(page.jobId);
      await committed;
      return laneWaitMs;
    } catch (error) {
      settle(later);
      throw error;
    } finally {
      onTrial = false;
    }
  };
}
