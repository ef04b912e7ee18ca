import { type ErrorCode, LonglineError, type Settings } from "@longline/core";
import type { HealthReport } from "@longline/queue";
import type { LeasedPage, StoredJob } from "@longline/store";
import type { Permit } from "./permit.ts";

interface WatchedAttempt {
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

/** Watches one attempt's requests, and reports how the last one went to its domain's bucket. */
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

export function createHealthWatch(settings: Settings, { job, page, permit, signal }: WatchedAttempt): HealthWatch {
  let last: { url: URL; atMs: number; idleMs: number } | undefined;
  let isFailedProbe = false;

  function reportFailure(outcome: "strained" | "down", url: URL, reason: string): void {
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
        // A 503 with Retry-After shows that the site is up. It gets its pause, and does not count as down.
        const isGone = DOWN_STATUSES.has(status) && !(status === 503 && headers["retry-after"]);
        return reportFailure(isGone ? "down" : "strained", last.url, `${last.url.host} answered ${status}.`);
      }
      const isTypical = page.engine === "http" && page.role !== "sitemap" && body.length <= LARGEST_TIMED_BYTES;
      permit.report(isTypical ? timed(last) : { outcome: "answered" });
    },

    failed(error) {
      if (!last || signal.aborted || !(error instanceof LonglineError)) return;
      // A timeout counts against the site only over plain HTTP and with a fair limit. A browser may be slow on scripts.
      const hadTime = page.engine === "http" && job.spec.scrape.timeoutMs >= settings.circuitTimeoutSeconds * 1_000;
      // Other teams can read the reason, so it must not use the error's message, which may quote a URL or a proxy.
      const reason = `${last.url.host} failed with ${error.code}.`;
      if (UNREACHED.has(error.code) || (hadTime && OUT_OF_TIME.has(error.code)))
        reportFailure("down", last.url, reason);
      else if (ANSWERED.has(error.code)) permit.report({ outcome: "answered" });
    },

    isFailedProbe: () => isFailedProbe,
  };
}
