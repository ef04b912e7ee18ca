export { checkSelector, checkXpath } from "@longline/extract";
export { checkSchema, normaliseSchema } from "@longline/llm/schema";
export { parseTbs } from "@longline/net";
export { pingRedis } from "@longline/queue";
export { migrateDatabase, pingDatabase } from "@longline/store";
export { type Assistant, createAssistant } from "./ask/assistant.ts";
export { type Assets, createAssets } from "./assets.ts";
export { type CacheAdmin, createCacheAdmin } from "./cache/admin.ts";
export { cacheLifeMs, cacheMaxBytes } from "./cache/keys.ts";
export { createExtracts, type Extracts } from "./extract/extracts.ts";
export type * from "./extract/types.ts";
export { createJobs } from "./jobs/jobs.ts";
export type * from "./jobs/types.ts";
export { createUploads, UPLOAD_FORMATS, type Upload, type Uploads } from "./jobs/uploads.ts";
export {
  createMonitors,
  fireDueMonitors,
  type MonitorChanges,
  type MonitorInput,
  type Monitors,
  type TargetInput,
} from "./monitors/monitors.ts";
export { RENDERER_HEARTBEAT_MS } from "./page/hand-over.ts";
export { countProxies } from "./page/proxies.ts";
export type * from "./page/render.ts";
export {
  type ReaderScrapeOptions,
  readerMetadataOf,
  readerProxyOf,
  readerResultOf,
  readerStatusOf,
  readerUrlsOf,
} from "./reader-result.ts";
export { exportGauges, type GaugeSpec } from "./runtime/gauges.ts";
export type { Logger } from "./runtime/log.ts";
export { RULES_KEPT_MS, type Rules, type TeamRules } from "./runtime/rules.ts";
export { type ConnectedSettings, openRuntime, type Runtime } from "./runtime/runtime.ts";
export { createSearchProvider } from "./search/provider.ts";
export { createSearch, type Search } from "./search/search.ts";
export type * from "./search/types.ts";
export { startTaskWorker } from "./tasks/task-worker.ts";
export { createKeyFinder, type FindKey } from "./teams/key-finder.ts";
export { createPolicies, type Policies } from "./teams/policies.ts";
export { createRateLimiter, type RatedCaller, type RateLimiter } from "./teams/rate-limiter.ts";
export { createTeams, type Teams } from "./teams/teams.ts";
export { createUsage, type Usage } from "./usage/usage.ts";
export { OUTBOX_CHANNEL, stopJob, TASKS_CHANNEL, wakeLanes } from "./wake.ts";
export { createWatch, type JobUpdate, type TeamEvent, type TeamFeed, type Watch } from "./watch/watch.ts";
export type * from "./webhooks/types.ts";
export { createWebhookGuard, createWebhooks } from "./webhooks/webhooks.ts";
export { startWorker, type Worker } from "./worker/worker.ts";
