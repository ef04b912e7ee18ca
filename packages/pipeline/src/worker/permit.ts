import { randomUUID } from "node:crypto";
import type { Lane } from "@longline/core";
import type { Admission, Bucket } from "@longline/queue";
import type { StoredJob } from "@longline/store";
import type { Runtime } from "../runtime/runtime.ts";

/** A turn's standing with the cluster's limits: a seat on its domain, one on its job, and at most one token. */
export interface Permit {
  /** Makes sure of a token and the seats. A refusal gives the seats up. */
  acquire(patienceMs: number): Promise<Admission>;
  /** Uses the token in hand, if there is one and it is for this domain. */
  spend(domain: string): boolean;
  keepSeats(): Promise<void>;
  /** Resolves to how long a turn that is `returning` should let others go first. */
  release(returning: boolean): Promise<number>;
}

export function domainBucket({ queue, settings }: Runtime, domain: string): Bucket {
  return queue.bucket(domain, { rps: settings.domainRps, concurrency: settings.domainConcurrency });
}

export function createPermit(runtime: Runtime, job: StoredJob, lane: Lane): Permit {
  const holder = randomUUID();
  const urgent = lane.tier === "scrape";
  const { maxConcurrency: concurrency } = job.spec;
  const jobBucket = concurrency === null ? [] : [runtime.queue.bucket(`job/${job.id}`, { rps: 0, concurrency })];
  // The job's comes first, so that a refusal there wastes none of the domain's tokens.
  const buckets = [...jobBucket, domainBucket(runtime, lane.domain)];
  const seated = new Set<Bucket>();
  let token: Admission | null = null;

  async function release(returning: boolean): Promise<number> {
    const options = { tokenUnused: token !== null, returning };
    const leaving = [...seated].map((bucket) => bucket.leave(holder, options));
    seated.clear();
    token = null;
    return Math.max(0, ...(await Promise.all(leaving)));
  }

  return {
    release,

    async acquire(patienceMs) {
      if (token) return token;
      let admission: Admission = { admitted: true, tokensLeft: 0 };
      for (const bucket of buckets) {
        admission = await bucket.admit(holder, { urgent, patienceMs });
        if (!admission.admitted) {
          seated.delete(bucket);
          await release(false);
          return admission;
        }
        seated.add(bucket);
      }
      token = admission;
      return admission;
    },

    spend(domain) {
      if (!token || domain !== lane.domain) return false;
      token = null;
      return true;
    },

    async keepSeats() {
      await Promise.all([...seated].map((bucket) => bucket.keepSeat(holder)));
    },
  };
}
