import { randomUUID } from "node:crypto";
import type { Lane } from "@longline/core";
import type { Admission, Bucket } from "@longline/queue";
import type { StoredJob } from "@longline/store";
import type { Runtime } from "../runtime/runtime.ts";

/** A turn's standing with the cluster's limits: a seat on its domain, one on its job, and at most one token. */
export interface Permit {
  /** Makes sure of a token and the seats. A refusal gives the seats up. */
  acquire(patienceMs: number): Promise<Admission>;
  /**
   * Pays for one request. The token in hand goes first, and another domain also wants a seat. Resolves to
   * null when that is done, or to a wait, which has a token `booked` at its end if it is within `patienceMs`.
   */
  spend(domain: string, patienceMs: number): Promise<{ waitMs: number; booked: boolean } | null>;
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
  const home = domainBucket(runtime, lane.domain);
  const buckets = [...jobBucket, home];
  const seated = new Set<Bucket>();
  let token: Admission | null = null;
  /** A seat on the domain that a redirect has led to. */
  let away: Bucket | undefined;

  async function comeHome(): Promise<void> {
    const left = away;
    away = undefined;
    await left?.leave(holder, { tokenUnused: false, returning: false });
  }

  async function release(returning: boolean): Promise<number> {
    const options = { tokenUnused: token !== null, returning };
    const leaving = Promise.all([...seated].map((bucket) => bucket.leave(holder, options)));
    seated.clear();
    token = null;
    const [waits] = await Promise.all([leaving, comeHome()]);
    return Math.max(0, ...waits);
  }

  return {
    release,

    async acquire(patienceMs) {
      await comeHome();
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

    async spend(domain, patienceMs) {
      await comeHome();
      if (domain !== lane.domain) {
        const bucket = domainBucket(runtime, domain);
        const admission = await bucket.admit(holder, { urgent, patienceMs: 0 });
        if (!admission.admitted) return { waitMs: admission.waitMs, booked: false };
        away = bucket;
      } else if (token) token = null;
      else {
        const waitMs = await home.reserve(patienceMs);
        if (waitMs > 0) return { waitMs, booked: waitMs <= patienceMs };
      }
      return null;
    },

    async keepSeats() {
      await Promise.all([...seated, away].map((bucket) => bucket?.keepSeat(holder)));
    },
  };
}
