import type { Job } from "@longline/core";
import type { BucketState, WorkerReport } from "@longline/queue";
import { domainLimits, jobGapBucket, type Limit, ownerLimits } from "../../politeness/limits.ts";
import type { TeamRules } from "../../runtime/rules.ts";
import type { Runtime } from "../../runtime/runtime.ts";

/** The state of some buckets, by whose limit each keeps. One that does not apply is missing. */
type States = Partial<Record<Limit["of"], BucketState>>;

/** What Redis knows of the limits on a job. */
export interface LimitStates {
  /** The caps on pages at once. */
  owner: States;
  /** `job` is here the bucket of a crawl's `delay`. */
  domains: Map<string, States>;
  /** Empty unless it was asked for. */
  workers: WorkerReport[];
}

async function statesOf(limits: Pick<Limit, "of" | "bucket">[]): Promise<States> {
  return Object.fromEntries(await Promise.all(limits.map(async ({ of, bucket }) => [of, await bucket.peek()])));
}

/** It changes nothing, and all its calls leave together. */
export async function readLimits(
  runtime: Runtime,
  { job, rules, domains, withWorkers }: { job: Job; rules: TeamRules; domains: string[]; withWorkers: boolean },
): Promise<LimitStates> {
  async function readDomain(domain: string): Promise<[string, States]> {
    const delay = job.spec.crawl?.delayMs
      ? [{ of: "job" as const, bucket: jobGapBucket(runtime, job.id, domain) }]
      : [];
    return [domain, await statesOf([...domainLimits(runtime, rules, domain), ...delay])];
  }
  const [owner, ofDomains, workers] = await Promise.all([
    statesOf(ownerLimits(runtime, rules, job)),
    Promise.all(domains.map(readDomain)),
    withWorkers ? runtime.queue.workerReports.read() : [],
  ]);
  return { owner, domains: new Map(ofDomains), workers };
}
