import { randomUUID } from "node:crypto";
import type { HealthReport } from "@longline/queue";
import type { StoredJob } from "@longline/store";
import type { TeamRules } from "../runtime/rules.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { createLimitSet, type FreedLimits, type Grant, type LimitSet, type Refusal } from "./limit-set.ts";
import { domainLimits, ownerLimits } from "./limits.ts";

/**
 * What a page needs to make its requests: a slot under each of its limits (domain, job, team), and at most one token.
 */
export interface Permit {
  /**
   * Takes a token and the slots, unless it has them. A refusal frees the slots. With `afresh`, a dead domain is not
   * given up at once: the permit waits for the next probe. With `isUrgent`, it goes first as a scrape does.
   */
  acquire(options: {
    maxWaitMs: number;
    afresh?: boolean;
    slotWaitMs?: number;
    isUrgent?: boolean;
  }): Promise<Grant | Refusal>;
  /**
   * Uses a token for one request: the one from `acquire`, or a new one. A request to another domain also takes a slot
   * there. Resolves to null if the request may go now, or else to a wait. If that is `booked`, a token is ready at its
   * end.
   */
  spend(domain: string, maxWaitMs: number): Promise<{ waitMs: number; booked: boolean } | null>;
  /** Says how the last request went. The report is sent to its domain's bucket with the next call. */
  report(report: HealthReport): void;
  /** Whether the last request was the probe of an open circuit. */
  isProbing(): boolean;
  keepSlots(): Promise<void>;
  hasSlot(): boolean;
  /** Gives up the slots, and a token that was not used. `acquire` may take them again. */
  release(returning: boolean): Promise<FreedLimits>;
}

// An older token is not used. Tokens kept through a slow lease or a wait for a tab could be spent in a burst, or in a
// pause.
const TOKEN_LIFE_MS = 1_000;
// A permit whose token has expired has already queued once, so it may book a new token further ahead than others.
const EXTRA_WAIT_MS = 2_000;

export function createPermit(
  runtime: Runtime,
  { job, rules, domain: ownDomain, workerId }: { job: StoredJob; rules: TeamRules; domain: string; workerId: string },
): Permit {
  const holder = randomUUID();
  const isScrape = job.kind === "scrape";
  // The domain is asked last, so that its token is not spent on a page that the team's or job's limit then refuses.
  const own = createLimitSet(holder, workerId, [
    ...ownerLimits(runtime, rules, job),
    ...domainLimits(runtime, rules, ownDomain),
  ]);
  let token: Grant | null = null;
  let tokenAtMs = 0;
  let isOwnProbe = false;
  /** Slots on the domain that a redirect has led to. */
  let redirected: { slots: LimitSet; isProbe: boolean } | undefined;

  async function leaveRedirected(): Promise<void> {
    const left = redirected;
    redirected = undefined;
    await left?.slots.leave({ tokenUnused: false, returning: false });
  }

  return {
    async acquire({ maxWaitMs, afresh, slotWaitMs, isUrgent = isScrape }) {
      await leaveRedirected();
      // The caller was told the time of the next token when this one was taken.
      if (token) return { ...token, nextTokenMs: 0 };
      const jobAgeMs = afresh ? 0 : Date.now() - (job.requeuedAt ?? job.createdAt).getTime();
      const admission = await own.take({ isScrape: isUrgent, maxWaitMs, jobAgeMs, slotWaitMs });
      token = admission.admitted ? admission : null;
      tokenAtMs = performance.now();
      isOwnProbe = token?.isProbe ?? false;
      return admission;
    },

    async spend(domain, maxWaitMs) {
      // Moving on to another domain means that the last one answered, with a redirect.
      if (redirected || (domain !== ownDomain && !token)) (redirected?.slots ?? own).report({ outcome: "answered" });
      await leaveRedirected();
      if (domain !== ownDomain) {
        const slots = createLimitSet(holder, workerId, domainLimits(runtime, rules, domain));
        const admission = await slots.take({ isScrape, maxWaitMs: 0 });
        if (!admission.admitted) return { waitMs: admission.waitMs, booked: false };
        redirected = { slots, isProbe: admission.isProbe ?? false };
        return null;
      }
      const held = token;
      token = null;
      if (held && performance.now() - tokenAtMs < TOKEN_LIFE_MS) return null;
      const longestMs = maxWaitMs + (held ? EXTRA_WAIT_MS : 0);
      const waitMs = await own.reserve(longestMs);
      return waitMs > 0 ? { waitMs, booked: waitMs <= longestMs } : null;
    },

    report: (report) => (redirected?.slots ?? own).report(report),
    isProbing: () => redirected?.isProbe ?? isOwnProbe,
    hasSlot: () => own.hasSlot() && !redirected,
    keepSlots: async () => void (await Promise.all([own.keep(), redirected?.slots.keep()])),

    async release(returning) {
      const leaving = own.leave({ tokenUnused: token !== null, returning });
      token = null;
      const [freed] = await Promise.all([leaving, leaveRedirected()]);
      return freed;
    },
  };
}
