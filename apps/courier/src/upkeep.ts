import { retentionMsOf } from "@longline/core";
import { cacheLifeMs, cacheMaxBytes, fireDueMonitors, stopJob, TASKS_CHANNEL } from "@longline/pipeline";
import type { Chore } from "./chore.ts";
import { createBrowserRescue, rescueJobs } from "./rescue.ts";

const DEADLINE_GRACE_MS = 5_000;

/** While a task is due, the workers are told to look. */
const rescueTasks: Chore = {
  name: "rescuing tasks",
  everyMs: 1_000,
  async run({ store, queue }) {
    if (await store.hasDueTasks()) queue.signals.send(TASKS_CHANNEL);
  },
};

const schedule: Chore = { name: "starting monitors' checks", everyMs: 1_000, run: fireDueMonitors };

const endOverdue: Chore = {
  name: "ending overdue jobs",
  everyMs: 5_000,
  async run(runtime) {
    for (const jobId of await runtime.store.overdueJobs(DEADLINE_GRACE_MS)) {
      await stopJob(runtime, jobId, { code: "timeout", message: "The job did not end within its timeout." });
    }
  },
};

const expire: Chore = {
  name: "deleting expired jobs",
  everyMs: 5_000,
  async run({ store, settings }, stopping) {
    while (!stopping.aborted && (await store.deleteExpiredJobs(retentionMsOf(settings))));
    while (!stopping.aborted && (await store.deleteExpiredKeys()));
  },
};

const expireHistory: Chore = {
  name: "deleting old checks and baselines",
  everyMs: 5_000,
  // It reads every monitor.
  restRatio: 200,
  async run({ store, settings }, stopping) {
    while (!stopping.aborted && (await store.deleteExpiredChecks()));
    while (!stopping.aborted && (await store.deleteExpiredBaselines(settings.baselineDays * 86_400_000)));
  },
};

const findErasable: Chore = {
  name: "finding jobs to erase",
  everyMs: 2_000,
  // It reads every job that has ended.
  restRatio: 50,
  async run({ store }) {
    await store.noteUnseenHandOvers();
    await store.deleteStrayRobotsFiles();
  },
};

const erase: Chore = {
  name: "erasing jobs that were handed over",
  everyMs: 1_000,
  async run({ store, settings }, stopping) {
    while (!stopping.aborted && (await store.eraseHandedOver(settings.zeroRetentionGraceSeconds * 1_000)));
  },
};

const evict: Chore = {
  name: "evicting from the cache",
  everyMs: 5_000,
  // It reads the whole table.
  restRatio: 200,
  run: ({ store, settings }) =>
    store.evictCacheEntries({ lifeMs: cacheLifeMs(settings), maxBytes: cacheMaxBytes(settings) }),
};

/** For a budget that was lowered, and a worker that died just after the charge that crossed the line. */
const warnOfCredits: Chore = {
  name: "announcing low credits",
  everyMs: 60_000,
  run: ({ store }) => store.announceLowCredits(),
};

const forget: Chore = {
  name: "forgetting receivers",
  everyMs: 3_600_000,
  run: ({ store }) => store.deleteIdleEndpoints(),
};

export const createUpkeep = (): Chore[] => [
  rescueJobs,
  createBrowserRescue(),
  rescueTasks,
  schedule,
  endOverdue,
  expire,
  expireHistory,
  findErasable,
  erase,
  evict,
  warnOfCredits,
  forget,
];
