import type { LeasedEndpoint } from "@longline/store";

const FIRST_MS = 1_000;
// Probes stay frequent, so that a receiver that is back is soon noticed. A day's outage costs under 2,000 of them.
const PROBE_MS = { brief: 10_000, long: 60_000 };
const OUTAGE_PER_PROBE_GAP = 30;
const LONGEST_WAIT_MS = 600_000;

// One outage fails many endpoints together, and they must not all come back together.
const withJitter = (ms: number) => ms * (0.8 + 0.4 * Math.random());

/** The wait before the next probe of an endpoint that has just failed once more. */
export function probeDelayMs(
  { failures, failingMs }: Pick<LeasedEndpoint, "failures" | "failingMs">,
  retryAfterMs: number,
): number {
  const longest = Math.min(Math.max(PROBE_MS.brief, failingMs / OUTAGE_PER_PROBE_GAP), PROBE_MS.long);
  return Math.max(withJitter(Math.min(FIRST_MS * 2 ** failures, longest)), Math.min(retryAfterMs, LONGEST_WAIT_MS));
}

/** The wait before resending an event that its receiver rejects while it accepts others. */
export const rejectionDelayMs = (rejections: number): number =>
  withJitter(Math.min(FIRST_MS * 2 ** rejections, LONGEST_WAIT_MS));
