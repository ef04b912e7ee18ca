import { cachedAmong, readCacheEntry } from "../cache/entries.ts";
import { commitVisits } from "../commit/commit-visits.ts";
import { assertTokensLeft } from "../credits/tokens.ts";
import { takeBackFromBrowser } from "../frontier/browser-pages.ts";
import { countKnownPages, countOpenPages } from "../frontier/count-pages.ts";
import { keepOpen, letFinish } from "../frontier/keep-open.ts";
import { findLanes, pickDomain } from "../frontier/lanes.ts";
import { beginIsolatedRun, leasePages } from "../frontier/leases.ts";
import { readAccess, writeAccess } from "../frontier/passes.ts";
import { readRobotsFile, saveRobotsFile } from "../frontier/robots-files.ts";
import { markStuck } from "../frontier/stuck-pages.ts";
import { endedJobs, readClockMs, runningJobs } from "../jobs/changed-jobs.ts";
import { appendToBatch, createJob } from "../jobs/create-job.ts";
import { createScrape } from "../jobs/create-scrape.ts";
import { hasIdempotencyKey } from "../jobs/idempotency.ts";
import { mapLinks, stopFollowingLinks } from "../jobs/map-links.ts";
import { pauseJob, resumeJob } from "../jobs/pause-job.ts";
import { listJobs, modelKeyOf, readJob, readParts, runningCrawls, withSecrets } from "../jobs/read-jobs.ts";
import { readOpenWork } from "../jobs/read-open-work.ts";
import { retryJob } from "../jobs/retry-job.ts";
import { stopJob } from "../jobs/stop-job.ts";
import { readAsset } from "../results/assets.ts";
import { classifyResults } from "../results/classify.ts";
import { countResults, readDocuments, readFailures, readResults } from "../results/read-results.ts";
import { countUntried, readUntried } from "../results/untried.ts";
import { openLogin } from "../secrets/logins.ts";
import { fingerprint, readSeriesPages } from "../series/read-pages.ts";
import { readSkipExamples } from "../skips/read-skips.ts";
import { readOutput } from "../tasks/outputs.ts";
import { eraseJob, markForErasure } from "../upkeep/erase.ts";

/** Accepting, reading and ending jobs. */
export const JOBS = {
  createJob,
  hasIdempotencyKey,
  assertTokensLeft,
  appendToBatch,
  keepOpen,
  letFinish,
  readJob,
  withSecrets,
  openLogin,
  modelKeyOf,
  readParts,
  listJobs,
  runningCrawls,
  runningJobs,
  endedJobs,
  readClockMs,
  mapLinks,
  stopFollowingLinks,
  takeBackFromBrowser,
  retryJob,
  stopJob,
  pauseJob,
  resumeJob,
  readOpenWork,
  markForErasure,
  eraseJob,
};

/** Reading jobs' documents, errors, files and outputs. */
export const RESULTS = {
  readDocuments,
  readFailures,
  readResults,
  countResults,
  readUntried,
  countUntried,
  classifyResults,
  readSkipExamples,
  readAsset,
  readOutput,
};

/** Finding the pages that are ready to be fetched. */
export const FRONTIER = { findLanes, pickDomain, beginIsolatedRun, markStuck };

export const ROBOTS_FILES = { readRobotsFile, saveRobotsFile };

/** What a page needs between its lease and its commit. */
export const PAGES = {
  countOpenPages,
  countKnownPages,
  readJob,
  leasePages,
  cachedAmong,
  readCacheEntry,
  readSeriesPages,
  fingerprint,
  openLogin,
  readAccess,
  writeAccess,
  commitVisits,
};

/** What a gateway needs to run a scrape while its caller waits. */
export const SCRAPES = { ...PAGES, createScrape, readDocuments };
