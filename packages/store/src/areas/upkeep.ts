import { evictCacheEntries } from "../cache/evict.ts";
import { announceLowCredits } from "../credits/low.ts";
import { matchDestinationsToJobs } from "../destinations/leases.ts";
import { takeBackFromBrowser } from "../frontier/browser-pages.ts";
import { deleteIdleEndpoints } from "../outbox/endpoints.ts";
import { classifyOldResults } from "../results/classify.ts";
import { stripSomeHistory } from "../secrets/seal-history.ts";
import { markJobsOfOldKeys, markRunningJobs, sealSomeJobs } from "../secrets/seal-jobs.ts";
import { sealSubscriptions, stripMonitors } from "../secrets/seal-standing.ts";
import { deleteExpiredSeries } from "../series/manage.ts";
import { hasDueTasks } from "../tasks/leases.ts";
import { deleteStrayRows, eraseMarkedJobs, markDeliveredForErasure } from "../upkeep/erase.ts";
import { deleteExpiredJobs, deleteExpiredKeys } from "../upkeep/expire.ts";
import { deleteExpiredBaselines, deleteExpiredChecks } from "../upkeep/expire-history.ts";
import { findReadyWork, overdueJobs } from "../upkeep/find-work.ts";

/** Finding work that no worker has. */
export const RECOVERY = {
  findReadyWork,
  matchDestinationsToJobs,
  takeBackFromBrowser,
  hasDueTasks,
  overdueJobs,
  announceLowCredits,
};

/** Deleting what has expired or is to be erased. */
export const CLEANUP = {
  deleteExpiredJobs,
  deleteExpiredKeys,
  deleteExpiredChecks,
  deleteExpiredBaselines,
  deleteExpiredSeries,
  deleteIdleEndpoints,
  deleteStrayRows,
  evictCacheEntries,
  markDeliveredForErasure,
  eraseMarkedJobs,
  classifyOldResults,
};

/** Encrypts what was stored in the clear, or under an old key. */
export const SEALING = {
  markRunningJobs,
  markJobsOfOldKeys,
  sealSubscriptions,
  stripMonitors,
  sealSomeJobs,
  stripSomeHistory,
};
