import { randomUUID } from "node:crypto";
import type { HealthReport } from "@longline/queue";
import type { StoredJob } from "@longline/store";
import type { TeamRules } from "../runtime/rules.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { createLimitSet, type Departure, type Grant, type LimitSet, type Refusal } from "./limit-set.ts";
import { domainLimits, ownerLimits } from "./limits.ts";

/** The right to make requests one after another: a seat on the domain, the job and the team, and at most one token. */
export interface Permit {
  /**
   * Makes sure of a token and the seats. A refusal gives the seats up. Asking `afresh` waits for a probe even when
   * the domain is dead.
   */
  acquire(options: { patienceMs: number; afresh?: boolean; seatWaitMs?: number }): Promise<Grant | Refusal>;
  /**
   * Pays for one request. The token in hand goes first, and another domain also wants a seat. Resolves to
   * null when that is done, or to a wait, which has a token `booked` at its end if it is short enough.
   */
  spend(domain: string, patienceMs: number): Promise<{ waitMs: number; booked: boolean } | null>;
  /** Says how the last request went. Its domain hears of it with the next call. */
  report(report: HealthReport): void;
  /** Whether the last request was the probe of an open circuit. */
  isProbing(): boolean;
  keepSeats(): Promise<void>;
  isSeated(): boolean;
  /** Gives up the seats, and a token that was not used. `acquire` may take them again. */
  release(returning: boolean): Promise<Departure>;
}

// Tokens that were kept longer, behind a slow lease or a wait for a tab, could be spent together or into a pause.
const TOKEN_LIFE_MS = 1_000;
// Its holder has waited in line once, so it may book a new one further ahead than others.
const EXTRA_PATIENCE_MS = 2_000;

export function createPermit(
  runtime: Runtime,
  { job, rules, domain: homeDomain, workerId }: { job: StoredJob; rules: TeamRules; domain: string; workerId: string },
): Permit {
  const holder = randomUUID();
  const urgent = job.kind === "scrape";
  // Check the team's and job's limits first: a token taken from the domain would be wasted if they refused.
  const home = createLimitSet(holder, workerId, [
    ...ownerLimits(runtime, rules, job),
    ...domainLimits(runtime, rules, homeDomain),
  ]);
  let token: Grant | null = null;
  let tokenAtMs = 0;
  let isHomeProbe = false;
  /** Seats on the domain that a redirect has led to. */
  let away: { seats: LimitSet; isProbe: boolean } | undefined;

  async function comeHome(): Promise<void> {
    const left = away;
    away = undefined;
    await left?.seats.leave({ tokenUnused: false, returning: false });
  }

  return {
    async acquire({ patienceMs, afresh, seatWaitMs }) {
      await comeHome();
      // Its news of the next token has been heard.
      if (token) return { ...token, nextTokenMs: 0 };
      const jobAgeMs = afresh ? 0 : Date.now() - job.createdAt.getTime();
      const admission = await home.take({ urgent, patienceMs, jobAgeMs, seatWaitMs });
      token = admission.admitted ? admission : null;
      tokenAtMs = performance.now();
      isHomeProbe = token?.isProbe ?? false;
      return admission;
    },

    async spend(domain, patienceMs) {
      // Only an answer can have led from one domain to the next.
      if (away || (domain !== homeDomain && !token)) (away?.seats ?? home).report({ outcome: "answered" });
      await comeHome();
      if (domain !== homeDomain) {
        const seats = createLimitSet(holder, workerId, domainLimits(runtime, rules, domain));
        const admission = await seats.take({ urgent, patienceMs: 0 });
        if (!admission.admitted) return { waitMs: admission.waitMs, booked: false };
        away = { seats, isProbe: admission.isProbe ?? false };
        return null;
      }
      const held = token;
      token = null;
      if (held && performance.now() - tokenAtMs < TOKEN_LIFE_MS) return null;
      const longestMs = patienceMs + (held ? EXTRA_PATIENCE_MS : 0);
      const waitMs = await home.reserve(longestMs);
      return waitMs > 0 ? { waitMs, booked: waitMs <= longestMs } : null;
    },

    report: (report) => (away?.seats ?? home).report(report),
    isProbing: () => away?.isProbe ?? isHomeProbe,
    isSeated: () => home.isSeated() && !away,
    keepSeats: async () => void (await Promise.all([home.keep(), away?.seats.keep()])),

    async release(returning) {
      const leaving = home.leave({ tokenUnused: token !== null, returning });
      token = null;
      const [departure] = await Promise.all([leaving, comeHome()]);
      return departure;
    },
  };
}
