import { type ErrorCode, LonglineError, type Settings } from "@longline/core";
import type { HealthReport } from "@longline/queue";
import type { LeasedPage, StoredJob } from "@longline/store";
import type { Permit } from "./permit.ts";

interface Attempt {
  job: StoredJob;
  page: LeasedPage;
  permit: Permit;
  signal: AbortSignal;
}

interface Answer {
  status: number;
  headers: Record<string, string | undefined>;
  body: Uint8Array;
}

/** Watches one attempt's requests, and tells the last one's domain how it went. */
export interface HealthWatch {
  /** A request is about to be sent or, with no `url`, has been put off. */
  began(url: URL | undefined): void;
  /** With no `answer`, the site redirected or said that nothing has changed. */
  loaded(answer: Answer | undefined): void;
  failed(error: unknown): void;
  /** The attempt probed an open circuit and found the domain still down, which is not the page's fault. */
  isFailedProbe(): boolean;
}

// The 52x are what a CDN says when it cannot reach the site behind it.
const DOWN_STATUSES = new Set([502, 503, 504, 521, 522, 523, 524]);
const UNREACHED = new Set<ErrorCode>(["connection_failed", "dns_not_found", "dns_unavailable"]);
const OUT_OF_TIME = new Set<ErrorCode>(["timeout", "robots_unavailable"]);
const ANSWERED = new Set<ErrorCode>(["too_many_redirects", "response_too_large", "robots_disallowed"]);
// The time of a larger download, or of one during which this process was busy, says little about the site.
const LARGEST_TIMED_BYTES = 2 ** 20;
const BUSY = { ms: 250, share: 0.8 };

export function createHealthWatch(settings: Settings, { job, page, permit, signal }: Attempt): HealthWatch {
  let last: { url: URL; atMs: number; idleMs: number } | undefined;
  let isFailedProbe = false;

  function blame(outcome: "strained" | "down", url: URL, reason: string): void {
    isFailedProbe = outcome === "down" && permit.isProbing();
    permit.report({ outcome, url, reason, isRetry: page.failures > 0 });
  }

  function timed({ atMs, idleMs }: { atMs: number; idleMs: number }): HealthReport {
    const latencyMs = performance.now() - atMs;
    const busyMs = latencyMs - (performance.nodeTiming.idleTime - idleMs);
    return busyMs > Math.max(BUSY.ms, BUSY.share * latencyMs)
      ? { outcome: "answered" }
      : { outcome: "answered", latencyMs };
  }

  return {
    began(url) {
      last = url && { url, atMs: performance.now(), idleMs: performance.nodeTiming.idleTime };
    },

    loaded(answer) {
      if (!last) return;
      if (!answer) return permit.report({ outcome: "answered" });
      const { status, headers, body } = answer;
      if (status >= 500 || status === 429) {
        // A site that says when to come back is there, and gets its pause instead.
        const isGone = DOWN_STATUSES.has(status) && !(status === 503 && headers["retry-after"]);
        return blame(isGone ? "down" : "strained", last.url, `${last.url.host} answered ${status}.`);
      }
      const isTypical = page.engine === "http" && page.role !== "sitemap" && body.length <= LARGEST_TIMED_BYTES;
      permit.report(isTypical ? timed(last) : { outcome: "answered" });
    },

    failed(error) {
      if (!last || signal.aborted || !(error instanceof LonglineError)) return;
      // A browser also runs out of time on scripts and actions, and a hasty caller on any site.
      const hadTime = page.engine === "http" && job.spec.scrape.timeoutMs >= settings.circuitTimeoutSeconds * 1_000;
      // Other teams read the reason, so it must not be a message that may quote this one's URL or proxy.
      const reason = `${last.url.host} failed with ${error.code}.`;
      if (UNREACHED.has(error.code) || (hadTime && OUT_OF_TIME.has(error.code))) blame("down", last.url, reason);
      else if (ANSWERED.has(error.code)) permit.report({ outcome: "answered" });
    },

    isFailedProbe: () => isFailedProbe,
  };
}
