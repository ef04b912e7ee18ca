export type { CacheEntry, CacheKey } from "./cache/entries.ts";
export type { CachedFacts } from "./cache/schema.ts";
export type { Baseline, BaselineContent, BaselineWrite } from "./changes/baselines.ts";
export { frontierSize } from "./commit/add-found.ts";
export type { Committed } from "./commit/commit-visits.ts";
export type { SkippedUrl, Verdict, VisitRecord } from "./commit/visit-record.ts";
export type { Balance } from "./credits/balance.ts";
export type { UsagePeriod } from "./credits/history.ts";
export type { TokenBalance } from "./credits/tokens.ts";
export { type NewDestination, prefixInUse } from "./destinations/job-steps.ts";
export type { LeasedDestination } from "./destinations/leases.ts";
export type { Step, WrittenPart } from "./destinations/next-step.ts";
export type { Part } from "./destinations/plan-parts.ts";
export type { FileCounts, RequestResult } from "./destinations/requests.ts";
export type { DomainRange } from "./frontier/lanes.ts";
export { SUSPECT_CRASHES } from "./frontier/leases.ts";
export * from "./frontier/page.ts";
export type { StoredAccess } from "./frontier/passes.ts";
export type { Pass, SiteAccess } from "./frontier/site-access.ts";
export { hashKey } from "./hash-key.ts";
export { type DatabaseReport, inspectDatabase } from "./inspect.ts";
export type { Activity, ActivityQuery, Load } from "./jobs/activity.ts";
export type { EndedJob } from "./jobs/changed-jobs.ts";
export type { NewJob } from "./jobs/create-job.ts";
export type { StoredJob } from "./jobs/read-jobs.ts";
export type { OpenLane, OpenWork } from "./jobs/read-open-work.ts";
export type { CheckAdvance, CheckEnd, Finding, UnseenPage } from "./monitors/advance-check.ts";
export type { MonitorFields, MonitorSecrets } from "./monitors/monitors.ts";
export type { CheckPageQuery, CheckQuery } from "./monitors/read-checks.ts";
export type { CheckStart } from "./monitors/start-check.ts";
export { MOST_BATCH_BYTES } from "./outbox/batches.ts";
export type { DueDelivery } from "./outbox/due-deliveries.ts";
export type { LeasedEndpoint } from "./outbox/endpoints.ts";
export type { Attempt } from "./outbox/record-attempts.ts";
export { packLabel } from "./results/entries.ts";
export {
  packAround,
  packBody,
  packDocument,
  packLinks,
  packValue,
  unpackLinks,
  unpackValue,
} from "./results/packing.ts";
export type { UntriedCursor } from "./results/untried.ts";
export type { GoneQuery } from "./series/manage.ts";
export { crawledName, listedName, type SeriesName, seriesUrlKeyOf, sitemapName } from "./series/names.ts";
export type { SeriesPage } from "./series/read-pages.ts";
export type { Validators } from "./series/schema.ts";
export type { Sighting } from "./series/sightings.ts";
export { BY_ROBOTS } from "./skips/note-visits.ts";
export { migrateDatabase, openStore, type Store } from "./store.ts";
export type { FinishedDraft, TaskCommitted } from "./tasks/commit-drafts.ts";
export type { LeasedTask } from "./tasks/leases.ts";
export type { Conclusion } from "./tasks/steps.ts";
export type { ApiKey, NewKey } from "./teams/keys.ts";
export type { NewTeam, TeamChanges } from "./teams/teams.ts";
export { ANY_DIGEST, type CopyClaim, type PageTags, type Yield } from "./traps/types.ts";
