import { setTimeout as sleep } from "node:timers/promises";
import { type Cookie, LonglineError } from "@longline/core";
import { createHealthWatch } from "../../politeness/health.ts";
import { UNTIL_RESUMED, type Wait } from "../../politeness/pace.ts";
import type { Runtime } from "../../runtime/runtime.ts";
import { timeLeftMs } from "../early-ends.ts";
import type { Reservation } from "../memory.ts";
import type { Visit } from "../types.ts";

const LONGEST_WAIT_MS = 60_000;
// Of the time that a waiting caller has left, this much is kept for converting and storing the page.
const RESERVE = { share: 0.2, mostMs: 1_500 };

export const NO_TURN = "Its site's rate limit gave no turn in time.";

/** The time for further requests, of which a failure must still leave the page a result. */
export function spareTimeMs(visit: Visit): number {
  const leftMs = timeLeftMs(visit);
  return leftMs - Math.min(leftMs * RESERVE.share, RESERVE.mostMs);
}

/** A page gives up its slots while it is converted. This takes them again, ahead of pages that have not started. */
export async function takeSlotsAgain({ settings }: Runtime, visit: Visit): Promise<Wait | null> {
  const { signal, paused } = visit;
  visit.permit = await visit.loadMore();
  visit.health = createHealthWatch(settings, visit);
  const endsAt = performance.now() + Math.min(LONGEST_WAIT_MS, spareTimeMs(visit));
  while (!paused.aborted) {
    const maxWaitMs = Math.max(0, Math.floor(endsAt - performance.now()));
    const admission = await visit.permit.acquire({ maxWaitMs, isUrgent: true });
    if (admission.admitted) return null;
    const { waitMs, circuit } = admission;
    if (waitMs > maxWaitMs || circuit?.isDead) return { kind: "wait", waitMs };
    await sleep(waitMs, undefined, { signal: AbortSignal.any([signal, paused]) }).catch(() => signal.throwIfAborted());
  }
  return UNTIL_RESUMED;
}

/** The page's memory as a further request sees it, while the page holds `heldBytes` already. */
export const memoryBeside = (memory: Reservation, heldBytes: number): Reservation => ({
  ...memory,
  reserve: (bytes, mostBytes) => memory.reserve(heldBytes + bytes, heldBytes + mostBytes),
  resize: (bytes) => memory.resize(heldBytes + bytes),
});

/** A later cookie replaces an earlier one of the same name and place. */
export function mergeCookies(earlier: Cookie[], later: Cookie[]): Cookie[] {
  const all = [...earlier, ...later].map(
    (cookie) => [`${cookie.name};${cookie.domain};${cookie.path}`, cookie] as const,
  );
  return [...new Map(all).values()];
}

/** Whether the error is about the URL that was asked for, and not about this worker. */
export const isSitesFault = (error: unknown): error is LonglineError =>
  error instanceof LonglineError && error.code !== "unavailable" && error.code !== "proxy_failed";
