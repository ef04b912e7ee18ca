import { setTimeout as sleep } from "node:timers/promises";
import { LonglineError, messageOf } from "@longline/core";
import type { Committed, LeasedPage, Outcome } from "@longline/store";
import type { Runtime } from "../runtime/runtime.ts";
import { storeFor } from "../runtime/store-for.ts";
import { signalCommit, wakeLanes } from "../runtime/wake.ts";

export interface Committer {
  /** Resolves, once the outcome's group is committed, to whether it took effect. */
  add(outcome: Outcome): Promise<boolean>;
  /** Commits a job's outcomes without waiting for more. */
  hurry(jobId: string): void;
  /** Resolves when few enough outcomes wait that another page may start. */
  room(): Promise<void>;
  drain(): Promise<void>;
}

interface Entry {
  outcome: Outcome;
  resolve(stored: boolean): void;
}

interface Group {
  waiting: Entry[];
  hurried: PromiseWithResolvers<void>;
  done: Promise<void>;
}

// A job whose outcomes keep coming waits longer, as a transaction costs as much as a dozen of its pages.
const LINGER_MS = { first: 50, busy: 250 };
const GROUP_SIZE = 128;
const MOST_WAITING = 512;
const OUTAGE_RETRY_MS = 500;
// A longer back-off is left to upkeep, so that nothing lingers in Redis for it.
const LONGEST_ALARM_MS = 5_000;

/** Gathers outcomes by job and stores each group in one transaction. */
export function createCommitter(runtime: Runtime, onSettled: (pages: LeasedPage[]) => void): Committer {
  const { store, queue, metrics, log, report } = runtime;
  const groups = new Map<string, Group>();
  let uncommitted = 0;
  let progress = Promise.withResolvers<void>();

  /** Waits out an outage. Repeating a commit that did go through is harmless, as its leases are over. */
  async function commitPatiently(jobId: string, outcomes: Outcome[]): Promise<Committed> {
    for (;;) {
      try {
        const stopClock = metrics.stages.startTimer({ stage: "commit" });
        const committed = await storeFor(store, outcomes[0]?.page.isScrape === true).commitOutcomes(jobId, outcomes);
        stopClock();
        return committed;
      } catch (error) {
        report("committing pages", error);
        if (!(error instanceof LonglineError && error.code === "unavailable")) throw error;
        await sleep(OUTAGE_RETRY_MS);
      }
    }
  }

  async function announce(jobId: string, committed: Committed): Promise<void> {
    const { stored, calls, ended } = committed;
    for (const alike of Map.groupBy(stored, ({ page, verdict }) => page.engine + verdict.kind).values()) {
      metrics.pages.inc({ engine: alike[0]?.page.engine, outcome: alike[0]?.verdict.kind }, alike.length);
    }
    signalCommit(runtime, jobId, committed);
    if (ended) {
      if (stored.length > 0) log.info({ jobId }, "job completed");
      return;
    }
    const alarms = stored.flatMap(({ page, verdict }) => {
      if (verdict.kind !== "again" || verdict.delayMs === 0 || verdict.delayMs > LONGEST_ALARM_MS) return [];
      const call = calls.find(
        ({ lane }) => lane.domain === (verdict.move ?? page).domain && lane.engine === page.engine,
      );
      return call ? [queue.turns.setAlarm(call.lane, verdict.delayMs)] : [];
    });
    await Promise.all([wakeLanes(runtime, calls), ...alarms]).catch((error) => report("waking lanes", error));
  }

  /** If Postgres rejects a group, its outcomes go one by one, and the one at fault becomes an error. */
  async function commit(jobId: string, outcomes: Outcome[]): Promise<Outcome[]> {
    try {
      const committed = await commitPatiently(jobId, outcomes);
      await announce(jobId, committed);
      return committed.stored;
    } catch (error) {
      const stored: Outcome[] = [];
      for (const outcome of outcomes) {
        if (outcomes.length > 1) stored.push(...(await commit(jobId, [outcome])));
        else if (outcome.verdict.kind !== "failed" || outcome.found) await commit(jobId, [unstorable(outcome, error)]);
      }
      return stored;
    }
  }

  async function empty(jobId: string, group: Omit<Group, "done">): Promise<void> {
    for (let lingerMs = LINGER_MS.first; group.waiting.length > 0; lingerMs = LINGER_MS.busy) {
      const timer = setTimeout(group.hurried.resolve, group.waiting.length < GROUP_SIZE ? lingerMs : 0);
      await group.hurried.promise;
      clearTimeout(timer);
      group.hurried = Promise.withResolvers();

      const entries = group.waiting.splice(0, 2 * GROUP_SIZE);
      const outcomes = entries.map((entry) => entry.outcome);
      const stored = new Set(await commit(jobId, outcomes));
      onSettled(outcomes.map(({ page }) => page));
      for (const { outcome, resolve } of entries) resolve(stored.has(outcome));
      uncommitted -= entries.length;
      progress.resolve();
      progress = Promise.withResolvers();
    }
    groups.delete(jobId);
  }

  const hurry = (jobId: string) => groups.get(jobId)?.hurried.resolve();

  return {
    hurry,

    add(outcome) {
      const { jobId } = outcome.page;
      const { promise, resolve } = Promise.withResolvers<boolean>();
      const group = groups.get(jobId);
      uncommitted++;
      if (!group) {
        const fresh = { waiting: [{ outcome, resolve }], hurried: Promise.withResolvers<void>() };
        groups.set(jobId, Object.assign(fresh, { done: empty(jobId, fresh) }));
      } else if (group.waiting.push({ outcome, resolve }) >= GROUP_SIZE) hurry(jobId);
      return promise;
    },

    async room() {
      while (uncommitted >= MOST_WAITING) await progress.promise;
    },

    async drain() {
      await Promise.all([...groups.values()].map((group) => group.done));
    },
  };
}

function unstorable({ page }: Outcome, error: unknown): Outcome {
  const message = `The page could not be stored: ${messageOf(error)}`;
  return { page, verdict: { kind: "failed", failure: { code: "internal_error", message } } };
}
