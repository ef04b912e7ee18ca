import { setTimeout as sleep } from "node:timers/promises";
import { MOST_REDIRECTS, tooManyRedirects } from "@longline/core";
import type { Activity } from "../in-page/dom.ts";
import { READ_ACTIVITY } from "../in-page/watch-activity.ts";
import { orGiveUp } from "../waiting.ts";
import type { Tab } from "./tab.ts";
import type { Pending } from "./traffic.ts";

export const QUIET_MS = 50;
const POLL_MS = { least: 25, most: 200 };
// With less text than this a page is probably still a shell, and is waited for longer.
const THIN_LETTERS = 200;
const MAX_WAIT_MS = {
  /** For the request of a navigation that was asked for, and may have been called off. */
  leaving: 2_000,
  /** For a shell that only ticks, polls or listens, or is still blank: its scripts may yet fill it. */
  tickingShell: 3_000,
  /** For one request, which may be a long poll or a stream. */
  request: { thin: 15_000, full: 4_000 },
  /** For requests that differ only in a number. If they add no text they are polling, not loading a list. */
  series: { thin: 10_000, full: 3_000 },
  /** For timers and changes that never end. */
  scripts: { thin: 10_000, full: 5_000 },
  /** For anything at all, once there is text to return. */
  loading: 15_000,
};

interface Readiness {
  /** `gaveUp`: it has text, but was still loading. `late`: the time ran out. */
  outcome: "ready" | "gaveUp" | "late";
  hasText: boolean;
  /** Its scripts or requests will go on after it has been read. */
  isStillActive: boolean;
}

/** Asks the page itself: just after a navigation, Playwright's load state may still be that of the last document. */
export async function waitUntilParsed(tab: Tab, mostMs: number): Promise<void> {
  const endsAt = performance.now() + mostMs;
  for (let leftMs = mostMs; leftMs > 0; leftMs = endsAt - performance.now()) {
    if (await orGiveUp(tab.evaluate<boolean>('document.readyState !== "loading"'), leftMs)) return;
    await sleep(POLL_MS.least);
  }
}

/** Waits until the content has stopped changing and the requests that matter have ended, or the page has failed. */
export async function waitUntilReady(tab: Pick<Tab, "evaluate" | "traffic">, leftMs: () => number): Promise<Readiness> {
  const startedAt = performance.now();
  let shown = tab.traffic.now().shown;
  let shownAt = startedAt;
  let { moves } = tab.traffic.now();
  let movedAt = startedAt;
  const mostMoves = moves + MOST_REDIRECTS;
  let hasText = false;

  while (leftMs() > 0) {
    const activity = await orGiveUp(tab.evaluate<Activity>(READ_ACTIVITY), leftMs());
    const traffic = tab.traffic.now();
    const now = performance.now();
    if (traffic.failed) return { outcome: "ready", hasText, isStillActive: true };
    // Chromium counts only the redirects within one navigation, and would follow refreshes for ever.
    if (traffic.moves > mostMoves) throw tooManyRedirects(traffic.shown?.url.host ?? "The site");
    if (traffic.shown !== shown) [shown, shownAt] = [traffic.shown, now];
    // A page that is given up on between two documents would be read as empty.
    if (traffic.moves !== moves) [moves, movedAt] = [traffic.moves, now];

    if (activity) {
      hasText = activity.letters > 0;
      const size = activity.letters < THIN_LETTERS ? "thin" : "full";
      const awaitsSeries = Math.min(now - shownAt, activity.grewMsAgo ?? Infinity) < MAX_WAIT_MS.series[size];
      const isAwaited = ({ since, isInSeries }: Pending) =>
        now - since < MAX_WAIT_MS.request[size] && (awaitsSeries || !isInSeries);
      const wasJustAnswered = now - Math.max(traffic.endedAt, awaitsSeries ? traffic.seriesEndedAt : 0) < QUIET_MS;
      const isLeaving = now - (traffic.askedToLeaveAt ?? -Infinity) < MAX_WAIT_MS.leaving;
      const isLoading =
        activity.isParsing || isLeaving || traffic.navigation || [...traffic.pending.values()].some(isAwaited);
      const isTicking = activity.tickMs > 0 || traffic.isPolling;
      const mayFill =
        (isTicking || (!hasText && activity.hasScripts)) && size === "thin" && now - shownAt < MAX_WAIT_MS.tickingShell;
      const isChanging = mayFill || isContentChanging(activity) || wasJustAnswered;
      // A late answer deserves time to be shown, however long the scripts have been busy before it.
      const mayWaitLonger = now - shownAt < MAX_WAIT_MS.scripts[size] || wasJustAnswered;

      if (!isLoading && !(isChanging && mayWaitLonger)) {
        return { outcome: "ready", hasText, isStillActive: isTicking || isChanging || traffic.pending.size > 0 };
      }
      if (hasText && now - movedAt > MAX_WAIT_MS.loading) return { outcome: "gaveUp", hasText, isStillActive: true };
    }
    const quietInMs = QUIET_MS - Math.min(activity?.quietMs ?? 0, now - traffic.endedAt);
    const pauseMs = Math.max(POLL_MS.least, quietInMs + 2, (now - startedAt) / 8);
    await sleep(Math.max(0, Math.min(pauseMs, POLL_MS.most, leftMs())));
  }
  return { outcome: "late", hasText, isStillActive: true };
}

export function isContentChanging({ isExpecting, quietMs, tickMs, grewMsAgo }: Activity): boolean {
  // Text that arrives tick by tick is complete once a tick has passed without adding any.
  const isGrowing = grewMsAgo !== null && grewMsAgo < tickMs * 1.5 + QUIET_MS;
  return isExpecting || quietMs < QUIET_MS || isGrowing;
}
