import type { Admission, AdmitOptions, HealthReport } from "@longline/queue";
import type { Limit } from "./limits.ts";

export type Refusal = Extract<Admission, { admitted: false }> & { by: Pick<Limit, "of" | "name"> };
/** `tightestLimit` names the limit whose next token is furthest off. */
export type Grant = Extract<Admission, { admitted: true }> & { tightestLimit?: string };

/** The limits whose slots were freed. A `waitMs` above 0 says that another worker is waiting, and should go first. */
export type FreedLimits = { name: string; waitMs: number }[];

/** One holder's slots under several limits: all of them, or none. */
export interface LimitSet {
  /** Takes a token and a slot under each limit. A refusal gives back all that was taken. */
  take(options: AdmitOptions): Promise<Grant | Refusal>;
  /** Books one more token under each limit if it comes within `maxWaitMs`. Resolves to the wait. */
  reserve(maxWaitMs: number): Promise<number>;
  /** The report is sent to the domain's bucket with the next call. */
  report(report: HealthReport): void;
  keep(): Promise<void>;
  hasSlot(): boolean;
  leave(options: { tokenUnused: boolean; returning: boolean }): Promise<FreedLimits>;
}

export function createLimitSet(holder: string, workerId: string, limits: Limit[]): LimitSet {
  const holding = new Set<Limit>();
  let pending: HealthReport | undefined;

  function reportFor({ of }: Limit): HealthReport | undefined {
    if (of !== "domain") return undefined;
    const report = pending;
    pending = undefined;
    return report;
  }

  function leave(isUnused: (limit: Limit) => boolean, returning: boolean): Promise<FreedLimits> {
    const leaving = [...holding].map(async (limit) => {
      const options = { tokenUnused: isUnused(limit), returning, workerId, report: reportFor(limit) };
      return { name: limit.name, waitMs: await limit.bucket.leave(holder, options) };
    });
    holding.clear();
    return Promise.all(leaving);
  }

  return {
    async take(options) {
      const grant: Grant = { admitted: true, tokensLeft: Infinity, nextTokenMs: 0 };
      for (const [index, limit] of limits.entries()) {
        const admission = await limit.bucket.admit(holder, {
          ...options,
          workerId,
          report: reportFor(limit),
          hasSlot: holding.has(limit),
        });
        if (!admission.admitted) {
          holding.delete(limit);
          await leave((other) => limits.indexOf(other) < index, false);
          return { ...admission, by: limit };
        }
        holding.add(limit);
        const { tokensLeft, nextTokenMs, isProbe } = admission;
        grant.tokensLeft = Math.min(grant.tokensLeft, tokensLeft);
        if (nextTokenMs > grant.nextTokenMs) Object.assign(grant, { nextTokenMs, tightestLimit: limit.name });
        if (isProbe) grant.isProbe = true;
      }
      return grant;
    },

    async reserve(maxWaitMs) {
      let waitMs = 0;
      for (const { of, bucket } of limits) {
        if (of === "job" || of === "team" || waitMs > maxWaitMs) continue;
        waitMs = Math.max(waitMs, await bucket.reserve(maxWaitMs));
      }
      return waitMs;
    },

    report(report) {
      pending = report;
    },
    hasSlot: () => holding.size === limits.length,
    keep: async () => void (await Promise.all([...holding].map(({ bucket }) => bucket.keepSlot(holder)))),
    leave: ({ tokenUnused, returning }) => leave(() => tokenUnused, returning),
  };
}
