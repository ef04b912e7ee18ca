import { setTimeout as sleep } from "node:timers/promises";
import { isOutage, messageOf } from "@longline/core";
import type { Committed, VisitRecord } from "@longline/store";
import { createFairQueue } from "../runtime/fair-queue.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { createShares, type Owner } from "../runtime/shares.ts";
import { signalCommit } from "../runtime/wake.ts";

interface Committer {
  /** Resolves, once the record's group is committed, to whether it took effect. */
  add(owner: Owner, record: VisitRecord): Promise<boolean>;
  /** Commits a job's records without waiting for more. */
  flush(owner: Owner): void;
  drain(): Promise<void>;
}

type Effect = Pick<Committed, "stored" | "ready" | "ended">;
type OnCommitted = (owner: Owner, records: VisitRecord[], effect: Effect) => Promise<void>;

interface Group {
  waiting: { record: VisitRecord; resolve(stored: boolean): void }[];
  flushed: PromiseWithResolvers<void>;
}

// How long records are collected. A busy job waits longer, as a transaction costs as much as a dozen of its pages.
const LINGER_MS = { first: 50, busy: 250 };
const GROUP_SIZE = 128;
const RETRY_MS = 500;
const NO_EFFECT: Effect = { stored: [], ready: [], ended: false };

/** Gathers records by job and stores each group in one transaction. A job whose commit is slow holds up no other. */
export function createCommitter(runtime: Runtime<"pagesOf">, onCommitted: OnCommitted): Committer {
  const { store, settings, metrics, log, logFailure } = runtime;
  const groups = new Map<string, Group & { done: Promise<void> }>();
  const committing = createShares();
  const waitingForConnection = createFairQueue<{ owner: Owner; begin(): void }>(committing);
  // One job may have a quarter of the pool, and `hasRoom` keeps all under three times that. The rest is for leases.
  const mayCommit = (owner: Owner) => committing.hasRoom(owner, settings.databasePoolSize / 4);

  function beginCommits(): void {
    for (let next = waitingForConnection.take(mayCommit); next; next = waitingForConnection.take(mayCommit)) {
      committing.add(next.owner, 1);
      next.begin();
    }
  }

  async function transact(owner: Owner, records: VisitRecord[]): Promise<Committed> {
    // A scrape has connections of its own.
    if (!owner.isScrape) {
      await new Promise<void>((begin) => {
        waitingForConnection.add(owner, { owner, begin });
        beginCommits();
      });
    }
    try {
      const stopClock = metrics.stages.startTimer({ stage: "commit" });
      const committed = await store.pagesOf(owner).commitVisits(owner.jobId, records);
      stopClock();
      return committed;
    } finally {
      if (!owner.isScrape) committing.add(owner, -1);
      beginCommits();
    }
  }

  function publishCommit({ jobId }: Owner, committed: Committed): void {
    const { stored, ended } = committed;
    for (const alike of Map.groupBy(stored, ({ page, verdict }) => page.engine + verdict.kind).values()) {
      metrics.pages.inc({ engine: alike[0]?.page.engine, outcome: alike[0]?.verdict.kind }, alike.length);
    }
    signalCommit(runtime, jobId, committed);
    if (ended && stored.length > 0) log.info({ jobId }, "job completed");
  }

  /**
   * A group that fails is tried again in halves. That gets it under a `statement_timeout`, and finds a record that
   * Postgres rejects, which is stored as an error. Repeating a commit that did go through is harmless.
   */
  async function commit(owner: Owner, records: VisitRecord[]): Promise<Effect> {
    for (;;) {
      try {
        const committed = await transact(owner, records);
        publishCommit(owner, committed);
        return committed;
      } catch (error) {
        logFailure("committing pages", error);
        if (isOutage(error)) await sleep(RETRY_MS);
        if (records.length > 1) return commitInHalves(owner, records);
        if (isOutage(error)) continue;
        const [only] = records as [VisitRecord];
        return only.verdict.kind !== "failed" || only.found ? commit(owner, [unstorable(only, error)]) : NO_EFFECT;
      }
    }
  }

  async function commitInHalves(owner: Owner, records: VisitRecord[]): Promise<Effect> {
    const half = records.length >> 1;
    const first = await commit(owner, records.slice(0, half));
    const second = await commit(owner, records.slice(half));
    const ready = second.ended ? [] : [...first.ready, ...second.ready];
    return { stored: [...first.stored, ...second.stored], ready, ended: second.ended };
  }

  async function commitAll(owner: Owner, group: Group): Promise<void> {
    for (let lingerMs = LINGER_MS.first; group.waiting.length > 0; lingerMs = LINGER_MS.busy) {
      const timer = setTimeout(group.flushed.resolve, group.waiting.length < GROUP_SIZE ? lingerMs : 0);
      await group.flushed.promise;
      clearTimeout(timer);
      group.flushed = Promise.withResolvers();

      const entries = group.waiting.splice(0, 2 * GROUP_SIZE);
      const records = entries.map((entry) => entry.record);
      const effect = await commit(owner, records);
      const stored = new Set(effect.stored);
      for (const { record, resolve } of entries) resolve(stored.has(record));
      await onCommitted(owner, records, effect);
    }
    groups.delete(owner.jobId);
  }

  const flush = ({ jobId }: Owner) => groups.get(jobId)?.flushed.resolve();

  return {
    flush,

    add(owner, record) {
      const { promise, resolve } = Promise.withResolvers<boolean>();
      const group = groups.get(owner.jobId);
      if (!group) {
        const fresh = { waiting: [{ record, resolve }], flushed: Promise.withResolvers<void>() };
        groups.set(owner.jobId, Object.assign(fresh, { done: commitAll(owner, fresh) }));
      } else group.waiting.push({ record, resolve });
      if (owner.isScrape || (group?.waiting.length ?? 0) >= GROUP_SIZE) flush(owner);
      return promise;
    },

    async drain() {
      for (const group of groups.values()) group.flushed.resolve();
      await Promise.all([...groups.values()].map((group) => group.done));
    },
  };
}

function unstorable({ page }: VisitRecord, error: unknown): VisitRecord {
  const message = `The page could not be stored: ${messageOf(error)}`;
  return { page, verdict: { kind: "failed", failure: { code: "internal_error", message } } };
}
