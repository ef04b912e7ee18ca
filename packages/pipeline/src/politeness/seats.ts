import type { Admission, AdmitOptions, HealthReport } from "@longline/queue";
import type { Limit } from "./limits.ts";

export type Refusal = Extract<Admission, { admitted: false }> & { by: Limit["of"] };
export type Grant = Extract<Admission, { admitted: true }>;

/** One holder's seats under several limits: all of them, or none. */
export interface Seats {
  /** Takes a token and a seat under each limit. A refusal gives back all that was taken. */
  take(options: AdmitOptions): Promise<Grant | Refusal>;
  /** Books one more token under each limit if it comes within `patienceMs`. Resolves to the wait. */
  reserve(patienceMs: number): Promise<number>;
  /** Goes to the domain's bucket with the next call. */
  report(report: HealthReport): void;
  keep(): Promise<void>;
  leave(options: { tokenUnused: boolean; returning: boolean }): Promise<number>;
}

export function createSeats(holder: string, limits: Limit[]): Seats {
  const seated = new Set<Limit>();
  let pending: HealthReport | undefined;

  function reportFor({ of }: Limit): HealthReport | undefined {
    if (of !== "domain") return undefined;
    const report = pending;
    pending = undefined;
    return report;
  }

  async function leave(isUnused: (limit: Limit) => boolean, returning: boolean): Promise<number> {
    const leaving = [...seated].map((limit) =>
      limit.bucket.leave(holder, { tokenUnused: isUnused(limit), returning, report: reportFor(limit) }),
    );
    seated.clear();
    return Math.max(0, ...(await Promise.all(leaving)));
  }

  return {
    async take(options) {
      const grant: Grant = { admitted: true, tokensLeft: Infinity };
      for (const [index, limit] of limits.entries()) {
        const admission = await limit.bucket.admit(holder, {
          ...options,
          report: reportFor(limit),
          isSeated: seated.has(limit),
        });
        if (!admission.admitted) {
          seated.delete(limit);
          await leave((other) => limits.indexOf(other) < index, false);
          return { ...admission, by: limit.of };
        }
        seated.add(limit);
        Object.assign(grant, admission, { tokensLeft: Math.min(grant.tokensLeft, admission.tokensLeft) });
      }
      return grant;
    },

    async reserve(patienceMs) {
      let waitMs = 0;
      for (const { of, bucket } of limits) {
        if (of === "job" || of === "team" || waitMs > patienceMs) continue;
        waitMs = Math.max(waitMs, await bucket.reserve(patienceMs));
      }
      return waitMs;
    },

    report(report) {
      pending = report;
    },
    keep: async () => void (await Promise.all([...seated].map(({ bucket }) => bucket.keepSeat(holder)))),
    leave: ({ tokenUnused, returning }) => leave(() => tokenUnused, returning),
  };
}
