import { DEFAULT_CRAWL_OPTIONS } from "@longline/core";
import { vi } from "vitest";
import { createBudgets } from "../src/scheduler/budgets.ts";
import { createScheduler } from "../src/scheduler/scheduler.ts";

// A real scheduler on a fake clock, with stores and sites that are a few lines each.

const STORE_MS = 1;
const pass = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** How long a site takes, going by its name. */
const latencyOf = (domain) => (domain.startsWith("silent") ? 60_000 : domain.startsWith("slow") ? 5_000 : 100);

export const domains = (prefix, count) => Array.from({ length: count }, (_, index) => `${prefix}${index}.test`);

/** Every domain gives a token each `tokenGapMs`, and has `maxRequests` slots. */
export function simulateWorker({ concurrency = 16, laneWindow = 1_000, tokenGapMs = 0, maxRequests = 4 } = {}) {
  const jobs = new Map();
  const buckets = new Map();
  const log = { started: [], asks: 0, leases: 0, returned: [], wakeUps: [], stuck: [], errors: [] };
  const state = { isPostgresDown: false };
  const budgets = createBudgets(concurrency, () => true);
  const pagesOf = ({ jobId }) => jobs.get(jobId).pages;
  const isReady = (page) => page.state === "ready";

  async function ask(work) {
    await pass(STORE_MS);
    if (state.isPostgresDown) throw new Error("Postgres is away");
    return work();
  }

  // Calls that leave together are answered together.
  let answers: Promise<void> | undefined;
  function redisAnswers() {
    answers ??= pass(STORE_MS).then(() => {
      answers = undefined;
    });
    return answers;
  }

  function openPermit(_facts, domain) {
    const bucket = buckets.get(domain) ?? buckets.set(domain, { slots: new Set(), tokenAt: 0 }).get(domain);
    const permit = {
      async acquire() {
        log.asks++;
        await redisAnswers();
        bucket.slots.delete(permit);
        const waitMs = bucket.tokenAt - performance.now();
        const refusal = { admitted: false, by: { name: domain } };
        if (waitMs > 0) return { ...refusal, waitMs };
        if (bucket.slots.size >= maxRequests) return { ...refusal, waitMs: 500, isFull: true };
        bucket.slots.add(permit);
        bucket.tokenAt = performance.now() + tokenGapMs;
        return {
          admitted: true,
          tokensLeft: tokenGapMs ? 0 : Infinity,
          nextTokenMs: tokenGapMs,
          tightestLimit: domain,
        };
      },
      hasSlot: () => bucket.slots.has(permit),
      release: async () => (bucket.slots.delete(permit) ? [{ name: domain, waitMs: 0 }] : []),
    };
    return permit;
  }

  async function queueCommit(owner, record) {
    const { page, verdict } = record;
    const { commit } = jobs.get(owner.jobId);
    budgets.uncommitted.add(owner, 1);
    await commit();
    const isBack = verdict.kind === "again";
    page.state = isBack ? "ready" : "done";
    if (isBack) log.returned.push(page);
    budgets.uncommitted.add(owner, -1);
    const ready = isBack ? [{ ...owner, engine: "http", lanes: [{ domain: page.domain, pages: 1 }] }] : [];
    await scheduler.onCommitted(owner, { pages: 1, stored: [record], ready, ended: false });
  }

  const io = {
    readJob: ({ jobId }) => ask(() => jobs.get(jobId).stored),
    rulesOf: async () => ({ team: { maxConcurrentPages: null } }),
    pickDomain: (owner) => ask(() => pagesOf(owner).findLast(isReady)?.domain),
    findLanes: (owner, { after, through }, limit) =>
      ask(() =>
        [...Map.groupBy(pagesOf(owner).filter(isReady), ({ domain }) => domain)]
          .filter(([domain]) => domain > after && (through === null || domain <= through))
          .sort(([a], [b]) => (a < b ? -1 : 1))
          .slice(0, limit)
          .map(([domain, pages]) => ({ domain, pages: pages.length })),
      ),
    lease: (owner, lanes) =>
      ask(() => {
        log.leases++;
        const byDomain = Map.groupBy(pagesOf(owner).filter(isReady), ({ domain }) => domain);
        const taken = lanes.flatMap(({ domain, pages }) => byDomain.get(domain)?.slice(0, pages) ?? []);
        return taken.map((page) => Object.assign(page, { state: "leased" }));
      }),
    async visit({ owner, page, signal, onLoaded }) {
      log.started.push({ jobId: owner.jobId, domain: page.domain, atMs: performance.now() });
      const aborted = new Promise((resolve) => signal.addEventListener("abort", resolve));
      await Promise.race([pass(page.latencyMs ?? latencyOf(page.domain)), aborted]);
      if (!signal.aborted) onLoaded();
      void queueCommit(owner, { page, verdict: signal.aborted ? { kind: "again", delayMs: 0 } : { kind: "skipped" } });
      return {};
    },
    markStuck: (_owner, pages) =>
      ask(() => {
        log.stuck.push(...pages);
        return [];
      }),
    queueCommit,
    openPermit,
    maxRequestsOn: () => maxRequests,
    sendWakeUps: async (wakeUps) => void log.wakeUps.push(...wakeUps),
    wakeWorkers: async () => {},
    logFailure: (activity) => log.errors.push(activity),
    isBusy: () => false,
    watchPause: () => () => {},
    ...{ prefetch() {}, flushCommit() {}, countRefusal() {} },
  };
  const scheduler = createScheduler(io, { engine: "http", budgets, laneWindow });

  return {
    scheduler,
    log,
    state,
    /** A job with one page for each entry of `pageDomains`. Its team is the first letter of its id. */
    add(jobId, pageDomains, { tier = "express", isCrawl = false, commit = () => pass(STORE_MS) } = {}) {
      const owner = { teamId: jobId[0], jobId, isScrape: false };
      const pages = pageDomains.map((domain) => ({ jobId, domain, role: "page", state: "ready" }));
      const spec = { crawl: isCrawl ? DEFAULT_CRAWL_OPTIONS : null, maxConcurrency: null };
      jobs.set(jobId, {
        pages,
        commit,
        stored: { id: jobId, kind: isCrawl ? "crawl" : "batch", teamId: owner.teamId, spec, openPages: pages.length },
      });
      const isTaken = scheduler.take(owner, { ...owner, engine: "http", tier, domain: pageDomains[0], requests: 1 });
      return { pages, isTaken, done: () => pages.filter((page) => page.state === "done").length };
    },
    startsOf: (jobId) => log.started.filter((start) => start.jobId === jobId),
    run: (ms) => vi.advanceTimersByTimeAsync(ms),
  };
}
