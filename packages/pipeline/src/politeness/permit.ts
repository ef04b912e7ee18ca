import { randomUUID } from "node:crypto";
import type { Lane } from "@longline/core";
import type { HealthReport } from "@longline/queue";
import type { StoredJob } from "@longline/store";
import type { TeamRules } from "../runtime/rules.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { domainLimits, ownerLimits } from "./limits.ts";
import { createSeats, type Grant, type Refusal, type Seats } from "./seats.ts";

/** A turn's standing with the cluster's limits: seats on its domain, its job and its team, and at most one token. */
export interface Permit {
  /**
   * Makes sure of a token and the seats. A refusal gives the seats up. Asking `afresh` waits for a probe even when
   * the domain is dead.
   */
  acquire(patienceMs: number, options?: { afresh: boolean }): Promise<Grant | Refusal>;
  /**
   * Pays for one request. The token in hand goes first, and another domain also wants a seat. Resolves to
   * null when that is done, or to a wait, which has a token `booked` at its end if it is within `patienceMs`.
   */
  spend(domain: string, patienceMs: number): Promise<{ waitMs: number; booked: boolean } | null>;
  /** Says how the last request went. Its domain hears of it with the next call. */
  report(report: HealthReport): void;
  /** Whether the last request was the probe of an open circuit. */
  isProbing(): boolean;
  keepSeats(): Promise<void>;
  /** Resolves to how long a turn that is `returning` should let others go first. */
  release(returning: boolean): Promise<number>;
}

export function createPermit(
  runtime: Runtime,
  { job, lane, rules }: { job: StoredJob; lane: Lane; rules: TeamRules },
): Permit {
  const holder = randomUUID();
  const urgent = lane.tier === "scrape";
  // The owners' come first, so that a refusal there wastes none of the domain's tokens.
  const home = createSeats(holder, [...ownerLimits(runtime, rules, job), ...domainLimits(runtime, rules, lane.domain)]);
  let token: Grant | null = null;
  let isHomeProbe = false;
  /** Seats on the domain that a redirect has led to. */
  let away: { seats: Seats; isProbe: boolean } | undefined;

  async function comeHome(): Promise<void> {
    const left = away;
    away = undefined;
    await left?.seats.leave({ tokenUnused: false, returning: false });
  }

  return {
    async acquire(patienceMs, options) {
      await comeHome();
      if (token) return token;
      const jobAgeMs = options?.afresh ? 0 : Date.now() - job.createdAt.getTime();
      const admission = await home.take({ urgent, patienceMs, jobAgeMs });
      token = admission.admitted ? admission : null;
      isHomeProbe = token?.isProbe ?? false;
      return admission;
    },

    async spend(domain, patienceMs) {
      // Only an answer can have led from one domain to the next.
      if (away || (domain !== lane.domain && !token)) (away?.seats ?? home).report({ outcome: "answered" });
      await comeHome();
      if (domain !== lane.domain) {
        const seats = createSeats(holder, domainLimits(runtime, rules, domain));
        const admission = await seats.take({ urgent, patienceMs: 0 });
        if (!admission.admitted) return { waitMs: admission.waitMs, booked: false };
        away = { seats, isProbe: admission.isProbe ?? false };
      } else if (token) token = null;
      else {
        const waitMs = await home.reserve(patienceMs);
        if (waitMs > 0) return { waitMs, booked: waitMs <= patienceMs };
      }
      return null;
    },

    report: (report) => (away?.seats ?? home).report(report),
    isProbing: () => away?.isProbe ?? isHomeProbe,
    keepSeats: async () => void (await Promise.all([home.keep(), away?.seats.keep()])),

    async release(returning) {
      const leaving = home.leave({ tokenUnused: token !== null, returning });
      token = null;
      const [waitMs] = await Promise.all([leaving, comeHome()]);
      return waitMs;
    },
  };
}
