import type { Bucket, BucketLimits } from "@longline/queue";
import type { StoredJob } from "@longline/store";
import type { TeamRules } from "../runtime/rules.ts";
import type { Runtime } from "../runtime/runtime.ts";

/** One of the limits that a request has to keep. */
export interface Limit {
  of: "job" | "team" | "teamOnDomain" | "domain";
  /** The name of its bucket. */
  name: string;
  bucket: Bucket;
}

const ANY_NUMBER = 1_000_000;

// A domain's own bucket is named after the domain.
const NAMES = {
  job: (jobId: string) => `job/${jobId}`,
  team: (teamId: string) => `team/${teamId}`,
  teamOnDomain: (teamId: string, domain: string) => `team/${teamId}/${domain}`,
  jobOnDomain: (jobId: string, domain: string) => `job/${jobId}/${domain}`,
};

export const jobOnDomain = NAMES.jobOnDomain;

/** The names of all the buckets that could delay a job's request to a domain. */
export const limitNames = ({ id, teamId }: Pick<StoredJob, "id" | "teamId">, domain: string): string[] => [
  domain,
  NAMES.teamOnDomain(teamId, domain),
  NAMES.jobOnDomain(id, domain),
  NAMES.job(id),
  NAMES.team(teamId),
];

function limitsOn({ settings }: Runtime, rules: TeamRules, domain: string): [BucketLimits, BucketLimits | undefined] {
  const { cluster, team } = rules.limitsOn(domain);
  return [
    { rps: cluster?.rps ?? settings.domainRps, concurrency: cluster?.concurrency ?? settings.domainConcurrency },
    team && { rps: team.rps ?? 0, concurrency: team.concurrency ?? ANY_NUMBER },
  ];
}

/** The bucket that every team shares. It also holds the domain's pause and its health. */
export function domainBucket(runtime: Runtime, rules: TeamRules, domain: string): Bucket {
  const { queue, settings, metrics, log } = runtime;
  return queue.bucket(domain, limitsOn(runtime, rules, domain)[0], {
    failures: settings.circuitFailures,
    probeMs: settings.circuitProbeSeconds * 1_000,
    deadMs: settings.circuitDeadSeconds * 1_000,
    latencyFloorMs: settings.slowdownLatencyMs,
    slowest: settings.slowdownFactor,
    onOpened() {
      metrics.circuitsOpened.inc();
      log.warn({ domain }, "circuit opened");
    },
  });
}

/** The shared one comes last: a token taken from it would be wasted if the team's own limit refused. */
export function domainLimits(runtime: Runtime, rules: TeamRules, domain: string): Limit[] {
  const shared: Limit = { of: "domain", name: domain, bucket: domainBucket(runtime, rules, domain) };
  const [, own] = limitsOn(runtime, rules, domain);
  if (!own) return [shared];
  const name = NAMES.teamOnDomain(rules.team.id, domain);
  return [{ of: "teamOnDomain", name, bucket: runtime.queue.bucket(name, own) }, shared];
}

/** Keeps a crawl's `delay`. It is apart from the domain's bucket, so that one caller's delay slows nobody else. */
export const jobGapBucket = ({ queue }: Runtime, jobId: string, domain: string): Bucket =>
  queue.bucket(NAMES.jobOnDomain(jobId, domain), { rps: 0, concurrency: 1 });

/** The caps on pages at once, whatever their domains. */
export function ownerLimits({ queue }: Runtime, { team }: TeamRules, job: Pick<StoredJob, "id" | "spec">): Limit[] {
  const cap = (of: "job" | "team", id: string, concurrency: number | null): Limit[] =>
    concurrency === null
      ? []
      : [{ of, name: NAMES[of](id), bucket: queue.bucket(NAMES[of](id), { rps: 0, concurrency }) }];
  return [...cap("job", job.id, job.spec.maxConcurrency), ...cap("team", team.id, team.maxConcurrentPages)];
}

/** How many of a job's pages may run at once on a domain. */
export function maxRequestsOn(runtime: Runtime, rules: TeamRules, { spec }: StoredJob, domain: string): number {
  if (spec.crawl?.delayMs) return 1;
  const [shared, own] = limitsOn(runtime, rules, domain);
  const caps = [own?.concurrency, spec.maxConcurrency, rules.team.maxConcurrentPages];
  return Math.min(shared.concurrency, ...caps.map((cap) => cap ?? Infinity));
}

/** The time between two tokens at the lowest rate that applies. */
export function tokenGapMs(runtime: Runtime, rules: TeamRules, domain: string): number {
  return Math.max(...limitsOn(runtime, rules, domain).map((limits) => (limits?.rps ? 1_000 / limits.rps : 0)));
}
