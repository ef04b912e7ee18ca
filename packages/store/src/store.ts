import { sql } from "drizzle-orm";
import { cachedAmong, clearCache, readCacheEntries, readCacheEntry, readCacheStats } from "./cache/entries.ts";
import { evictCacheEntries } from "./cache/evict.ts";
import { livingAmong, readBaseline } from "./changes/baselines.ts";
import { generatedSecret, noteRenderer, wasRendererSeen } from "./cluster-facts.ts";
import { commitOutcomes } from "./commit/commit-outcomes.ts";
import type { Context } from "./context.ts";
import { readBalance } from "./credits/balance.ts";
import { readUsageHistory } from "./credits/history.ts";
import { countLostTokens } from "./credits/lost-tokens.ts";
import { announceLowCredits } from "./credits/low.ts";
import { openDatabase } from "./database.ts";
import { takeBackFromBrowser } from "./frontier/browser-pages.ts";
import { releaseHold, renewHold } from "./frontier/hold-back.ts";
import { findLanes, pickDomain } from "./frontier/lanes.ts";
import { beginTrial, leasePages, renewLeases } from "./frontier/leases.ts";
import { readRobotsFile, saveRobotsFile } from "./frontier/robots-files.ts";
import { markStuck } from "./frontier/stuck-pages.ts";
import { readActivity, readLoad } from "./jobs/activity.ts";
import { endedJobs, readClockMs, runningJobs } from "./jobs/changed-jobs.ts";
import { appendToBatch, createJob } from "./jobs/create-job.ts";
import { createScrape } from "./jobs/create-scrape.ts";
import { mapLinks, stopFollowingLinks } from "./jobs/map-links.ts";
import { listJobs, modelKeyOf, readJob, readParts, runningCrawls, withSecrets } from "./jobs/read-jobs.ts";
import { retryJob } from "./jobs/retry-job.ts";
import { stopJob } from "./jobs/stop-job.ts";
import { migrate } from "./migrate.ts";
import { advanceCheck, finishCheck, hadUnreportedTrouble, unseenPages } from "./monitors/advance-check.ts";
import {
  createMonitor,
  deleteMonitor,
  listMonitors,
  readMonitor,
  readMonitorPlan,
  updateMonitor,
} from "./monitors/monitors.ts";
import { readCheckPages, readChecks } from "./monitors/read-checks.ts";
import { dueMonitors, fireMonitor, runMonitor } from "./monitors/start-check.ts";
import { dueDeliveries } from "./outbox/due-deliveries.ts";
import { deleteIdleEndpoints, leaseEndpoints, releaseEndpoint, renewEndpoints } from "./outbox/endpoints.ts";
import { readDeliveries, replayDeliveries } from "./outbox/log.ts";
import { recordRound } from "./outbox/record-round.ts";
import {
  createSubscription,
  deleteSubscription,
  readSubscriptions,
  teamWebhookSecret,
  updateSubscription,
} from "./outbox/subscriptions.ts";
import { busyDomains } from "./overview/busy-domains.ts";
import { latestDeliveries } from "./overview/latest-deliveries.ts";
import { listPages } from "./overview/page-list.ts";
import { readThroughput } from "./overview/throughput.ts";
import { prepareStatements } from "./prepared.ts";
import { readAsset } from "./results/assets.ts";
import { readDocuments, readFailures, readResults } from "./results/read-results.ts";
import { commitDrafts } from "./tasks/commit-drafts.ts";
import { hasDueTasks, leaseTasks, releaseTask, renewTasks, seizeDrafts } from "./tasks/leases.ts";
import { readOutput } from "./tasks/outputs.ts";
import { concludeJob } from "./tasks/steps.ts";
import { createKey, keysByHash, listKeys, revokeKey } from "./teams/keys.ts";
import { resealSecrets } from "./teams/reseal.ts";
import { changePolicy, readRules } from "./teams/rules.ts";
import { createTeam, listTeams, updateTeam } from "./teams/teams.ts";
import { readBacklog, readOutboxBacklog } from "./upkeep/backlog.ts";
import {
  deleteStrayRobotsFiles,
  eraseHandedOver,
  eraseJob,
  noteHandOver,
  noteUnseenHandOvers,
} from "./upkeep/erase.ts";
import { deleteExpiredJobs, deleteExpiredKeys } from "./upkeep/expire.ts";
import { deleteExpiredBaselines, deleteExpiredChecks } from "./upkeep/expire-history.ts";
import { findReadyWork, isIdle, overdueJobs } from "./upkeep/find-work.ts";
import { createVault } from "./vault.ts";

const OPERATIONS = {
  createJob,
  createScrape,
  appendToBatch,
  renewHold,
  releaseHold,
  readJob,
  withSecrets,
  modelKeyOf,
  readParts,
  readOutput,
  runningCrawls,
  runningJobs,
  endedJobs,
  readClockMs,
  stopJob,
  mapLinks,
  stopFollowingLinks,
  readDocuments,
  readFailures,
  readResults,
  readAsset,
  listJobs,
  retryJob,

  findLanes,
  pickDomain,
  leasePages,
  renewLeases,
  beginTrial,
  markStuck,
  takeBackFromBrowser,
  readRobotsFile,
  saveRobotsFile,
  commitOutcomes,

  leaseTasks,
  seizeDrafts,
  renewTasks,
  releaseTask,
  hasDueTasks,
  commitDrafts,
  concludeJob,
  readBaseline,
  livingAmong,

  createMonitor,
  readMonitor,
  listMonitors,
  updateMonitor,
  deleteMonitor,
  readMonitorPlan,
  runMonitor,
  dueMonitors,
  fireMonitor,
  advanceCheck,
  finishCheck,
  unseenPages,
  hadUnreportedTrouble,
  readChecks,
  readCheckPages,

  createSubscription,
  readSubscriptions,
  updateSubscription,
  deleteSubscription,
  teamWebhookSecret,
  readDeliveries,
  replayDeliveries,
  leaseEndpoints,
  renewEndpoints,
  releaseEndpoint,
  dueDeliveries,
  recordRound,

  deleteIdleEndpoints,
  isIdle,
  findReadyWork,
  overdueJobs,
  deleteExpiredJobs,
  deleteExpiredKeys,
  deleteExpiredChecks,
  deleteExpiredBaselines,
  noteHandOver,
  noteUnseenHandOvers,
  eraseHandedOver,
  eraseJob,
  deleteStrayRobotsFiles,

  readRules,
  changePolicy,
  listTeams,
  createTeam,
  updateTeam,
  createKey,
  listKeys,
  revokeKey,
  keysByHash,

  readBalance,
  announceLowCredits,
  countLostTokens,
  readUsageHistory,
  readActivity,
  readLoad,
  readBacklog,
  readOutboxBacklog,

  readThroughput,
  listPages,
  latestDeliveries,
  busyDomains,

  cachedAmong,
  readCacheEntry,
  readCacheEntries,
  readCacheStats,
  clearCache,
  evictCacheEntries,

  noteRenderer,
  wasRendererSeen,
  generatedSecret,

  ping: async ({ database }: Context) => void (await database.use((db) => db.execute(sql`select 1`))),
};

type Bound<Operation> = Operation extends (context: Context, ...rest: infer Rest) => infer Result
  ? (...rest: Rest) => Result
  : never;

/** Every operation throws `unavailable` while Postgres cannot be reached. */
export type Operations = { [Name in keyof typeof OPERATIONS]: Bound<(typeof OPERATIONS)[Name]> };

export interface Store extends Operations {
  /** The same on connections of their own, for a scrape's one page. Their plans suit no larger job. */
  forScrapes: Operations;
  close(): Promise<void>;
}

export interface StoreOptions extends Omit<Context, "database" | "vault"> {
  url: string;
  poolSize: number;
  /** With none, a key that is kept in the database encrypts. */
  secretKey?: string | undefined;
  /** Only decrypts. */
  previousSecretKey?: string | undefined;
}

export async function migrateDatabase(url: string): Promise<void> {
  const database = openDatabase(url, 1);
  try {
    await migrate(database);
  } finally {
    await database.close();
  }
}

/** Throws the reason if Postgres does not answer. Unlike `openStore`, it changes nothing. */
export async function pingDatabase(url: string): Promise<void> {
  const database = openDatabase(url, 1);
  await database.use((db) => db.execute(sql`select 1`)).finally(database.close);
}

export async function openStore(options: StoreOptions): Promise<Store> {
  const { url, poolSize, secretKey, previousSecretKey, ...limits } = options;
  await migrateDatabase(url);
  const database = openDatabase(url, poolSize);
  const generated = await generatedSecret({ database });
  const vault = createVault(secretKey ?? generated, [previousSecretKey ?? generated, generated]);
  if (previousSecretKey) await resealSecrets({ database, vault });
  const scrapeDatabase = openDatabase(url, Math.ceil(poolSize / 2), prepareStatements);
  // A renewal that queued behind commits could come after its lease had run out.
  const renewalDatabase = openDatabase(url, 1);
  const { renewLeases } = bindOperations({ database: renewalDatabase, vault, ...limits });
  return {
    ...bindOperations({ database, vault, ...limits }),
    renewLeases,
    forScrapes: bindOperations({ database: scrapeDatabase, vault, ...limits }),
    close: async () => void (await Promise.all([database.close(), scrapeDatabase.close(), renewalDatabase.close()])),
  };
}

function bindOperations(context: Context): Operations {
  const bind = (operation: (context: Context, ...rest: never[]) => unknown) => operation.bind(null, context);
  return Object.fromEntries(
    Object.entries(OPERATIONS).map(([name, operation]) => [name, bind(operation)]),
  ) as Operations;
}
