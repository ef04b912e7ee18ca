import { domainOf, isGone, LonglineError, messageOf, parseTargetUrl } from "@longline/core";
import type { Verdict } from "@longline/store";
import { tooLongToWait } from "../politeness/refusals.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { retryVerdict } from "./retry.ts";
import type { Postponed, Response, Visit, VisitResult } from "./types.ts";

// What becomes of a page whose visit ends before it has a result.

const OUTAGE_RETRY_MS = 1_000;

/** The page goes back into the frontier, and this does not count as a failed attempt. */
export const AGAIN = { kind: "again", delayMs: 0, failed: false } as const;

export const withVerdict = ({ page }: Pick<Visit, "page">, verdict: Verdict): VisitResult => ({
  record: { page, verdict },
});

export const timeLeftMs = ({ job }: Visit): number => (job.deadlineAt?.getTime() ?? Infinity) - Date.now();

/** The page has to wait. It goes on later from where its redirects had led, in that domain's lane. */
export function postponed(visit: Visit, { resume, waitMs }: Postponed): VisitResult {
  const { job, page } = visit;
  const move = resume && { url: resume.url.href, domain: domainOf(resume.url), redirects: resume.redirects };
  if (move && move.domain !== page.domain) return withVerdict(visit, { ...AGAIN, move });
  if (job.kind === "scrape" && waitMs > timeLeftMs(visit)) {
    return withVerdict(visit, { kind: "failed", failure: tooLongToWait(page.domain, { waitMs, paused: false }) });
  }
  return { ...withVerdict(visit, { ...AGAIN, move }), laneWaitMs: waitMs };
}

/** A start URL to which we added a slash was not found. Try it without, as if the site had redirected there. */
export function retryWithoutSlash({ job, page }: Visit, { status }: Response): Verdict | undefined {
  if (page.role !== "start" || !job.spec.crawl?.isSlashGuessed || !isGone(status) || page.movedTo !== null) return;
  const url = parseTargetUrl(page.url);
  if (url.pathname === "/") return;
  url.pathname = url.pathname.replace(/\/$/, "");
  return { ...AGAIN, move: { url: url.href, domain: page.domain, redirects: 1 } };
}

export function verdictAfterError({ settings, log }: Runtime, visit: Visit, thrown: unknown): Verdict {
  const { job, page, rules, signal } = visit;
  if (signal.aborted) return AGAIN;
  if (!(thrown instanceof LonglineError)) log.error({ err: thrown, jobId: job.id }, "page failed unexpectedly");
  const error = thrown instanceof LonglineError ? thrown : new LonglineError("internal_error", messageOf(thrown));
  // Our own outage is not the page's fault.
  if (error.code === "unavailable") return { ...AGAIN, delayMs: OUTAGE_RETRY_MS };

  const { code, message } = error;
  log.debug({ jobId: job.id, domain: page.domain, code }, "attempt failed");
  const isLinkOfMap = job.kind === "map" && page.role === "page" && code !== "robots_disallowed";
  if (isLinkOfMap && rules.allows(parseTargetUrl(page.url))) {
    return { kind: "visited", link: { url: parseTargetUrl(page.url).href } };
  }
  const worthRetrying = error.transient && !(page.role === "sitemap" && code === "timeout");
  const retry = worthRetrying ? retryVerdict(settings, visit) : null;
  if (retry) return retry;
  if (page.role !== "sitemap") return { kind: "failed", failure: { code, message } };
  const about = job.spec.scrape.zeroDataRetention ? { code } : { domain: page.domain, reason: message };
  log.info({ jobId: job.id, ...about }, "sitemap skipped");
  return { kind: "skipped", failed: true };
}
