import { type Lane, retentionMsOf } from "@longline/core";
import { cacheLifeMs, cacheMaxBytes, fireDueMonitors, stopJob, TASKS_CHANNEL, wakeLanes } from "@longline/pipeline";
import type { Chore } from "./chore.ts";

const LANES_PER_STEP = 500;
const DEADLINE_GRACE_MS = 5_000;

/** One rule repairs an expired lease, a lost wake-up and an emptied Redis: a lane with work gets a turn. */
const rescue: Chore = {
  name: "rescuing lanes",
  everyMs: 3_000,
  async run(runtime, stopping) {
    let after: Lane | null = null;
    while (!stopping.aborted) {
      const calls = await runtime.store.lanesInWindows(after, LANES_PER_STEP);
      await wakeLanes(runtime, calls);
      after = calls[LANES_PER_STEP - 1]?.lane ?? null;
      if (!after) return;
    }
  },
};

/** Brings back lanes that have waited out a pause. */
const refill: Chore = {
  name: "refilling windows",
  everyMs: 1_000,
  async run(runtime) {
    for (const jobId of await runtime.store.jobsWithWaitingLanes()) {
      await wakeLanes(runtime, await runtime.store.refillWindow(jobId));
    }
  },
};

/** The same rule for tasks: while one is due, the workers are told to look. */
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

export const UPKEEP = [
  rescue,
  refill,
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
