import { randomUUID } from "node:crypto";
import type { HealthReport } from "@longline/queue";
import type { StoredJob } from "@longline/store";
import type { TeamRules } from "../runtime/rules.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { createLimitSet, type Departure, type Grant, type LimitSet, type Refusal } from "./limit-set.ts";
import { domainLimits, ownerLimits } from "./limits.ts";

/** The right to make requests one after another: a slot on the domain, the job and the team, and at most one token. */
export interface Permit {
  /**
   * Makes sure of a token and the slots. A refusal gives the slots up. Asking `afresh` waits for a probe even when
   * the domain is dead.
   */
  acquire(options: { patienceMs: number; afresh?: boolean; slotWaitMs?: number }): Promise<Grant | Refusal>;
  /**
   * Pays for one request. The token in hand goes first, and another domain also wants a slot. Resolves to
   * null when that is done, or to a wait, which has a token `booked` at its end if it is short enough.
   */
  spend(domain: string, patienceMs: number): Promise<{ waitMs: number; booked: boolean } | null>;
  /** Says how the last request went. Its domain hears of it with the next call. */
  report(report: HealthReport): void;
  /** Whether the last request was the probe of an open circuit. */
  isProbing(): boolean;
  keepSlots(): Promise<void>;
  hasSlot(): boolean;
  /** Gives up the slots, and a token that was not used. `acquire` may take them again. */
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
  const isScrape = job.kind === "scrape";
  // Check the team's and job's limits first: a token taken from the domain would be wasted if they refused.
  const home = createLimitSet(holder, workerId, [
    ...ownerLimits(runtime, rules, job),
    ...domainLimits(runtime, rules, homeDomain),
  ]);
  let token: Grant | null = null;
  let tokenAtMs = 0;
  let isHomeProbe = false;
  /** Slots on the domain that a redirect has led to. */
  let away: { slots: LimitSet; isProbe: boolean } | undefined;

  async function comeHome(): Promise<void> {
    const left = away;
    away = undefined;
    await left?.slots.leave({ tokenUnused: false, returning: false });
  }

  return {
    async acquire({ patienceMs, afresh, slotWaitMs }) {
      await comeHome();
      // Its news of the next token has been heard.
      if (token) return { ...token, nextTokenMs: 0 };
      const jobAgeMs = afresh ? 0 : Date.now() - job.createdAt.getTime();
      const admission = await home.take({ isScrape, patienceMs, jobAgeMs, slotWaitMs });
      token = admission.admitted ? admission : null;
      tokenAtMs = performance.now();
      isHomeProbe = token?.isProbe ?? false;
      return admission;
    },

    async spend(domain, patienceMs) {
      // Only an answer can have led from one domain to the next.
      if (away || (domain !== homeDomain && !token)) (away?.slots ?? home).report({ outcome: "answered" });
      await comeHome();
      if (domain !== homeDomain) {
        const slots = createLimitSet(holder, workerId, domainLimits(runtime, rules, domain));
        const admission = await slots.take({ isScrape, patienceMs: 0 });
        if (!admission.admitted) return { waitMs: admission.waitMs, booked: false };
        away = { slots, isProbe: admission.isProbe ?? false };
        return null;
      }
      const held = token;
      token = null;
      if (held && performance.now() - tokenAtMs < TOKEN_LIFE_MS) return null;
      const longestMs = patienceMs + (held ? EXTRA_PATIENCE_MS : 0);
      const waitMs = await home.reserve(longestMs);
      return waitMs > 0 ? { waitMs, booked: waitMs <= longestMs } : null;
    },

    report: (report) => (away?.slots ?? home).report(report),
    isProbing: () => away?.isProbe ?? isHomeProbe,
    hasSlot: () => home.hasSlot() && !away,
    keepSlots: async () => void (await Promise.all([home.keep(), away?.slots.keep()])),

    async release(returning) {
      const leaving = home.leave({ tokenUnused: token !== null, returning });
      token = null;
      const [departure] = await Promise.all([leaving, comeHome()]);
      return departure;
    },
  };
}
