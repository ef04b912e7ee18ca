import { setTimeout as sleep } from "node:timers/promises";
import type { Activity } from "../in-page/dom.ts";
import { READ_ACTIVITY } from "../in-page/watch-activity.ts";
import { isContentChanging, QUIET_MS } from "../tab/readiness.ts";
import type { Source } from "./types.ts";

const POLL_MS = 25;
const MAX_WAIT_MS = { scripts: 2_000, request: 6_000 };

/**
 * Call this before a scroll or a click. Its result waits for the requests, timers and changes that have begun since, and
 * gives false if a request is still unanswered.
 */
export function expectReaction({ evaluate, traffic }: Source): (leftMs: () => number) => Promise<boolean> {
  const since = performance.now();
  const isPollingInSeries = [...traffic.now().pending.values()].some(({ isInSeries }) => isInSeries);
  if (!isPollingInSeries) traffic.expectRepeats();

  return async (leftMs) => {
    const startedAt = performance.now();
    let scriptsSince = startedAt;
    for (;;) {
      await sleep(POLL_MS);
      const activity = await evaluate<Activity>(READ_ACTIVITY);
      const { pending, endedAt, seriesEndedAt } = traffic.now();
      const now = performance.now();
      const isLoading = [...pending.values()].some(
        (each) => each.since >= since && !(isPollingInSeries && each.isInSeries),
      );
      if (leftMs() <= 0 || now - startedAt > MAX_WAIT_MS.request) return !isLoading;
      if (isLoading) scriptsSince = now;
      else {
        const wasJustAnswered = now - Math.max(endedAt, isPollingInSeries ? 0 : seriesEndedAt) < QUIET_MS;
        const isChanging = wasJustAnswered || (activity !== undefined && isContentChanging(activity));
        if (!isChanging || now - scriptsSince > MAX_WAIT_MS.scripts) return true;
      }
    }
  };
}
