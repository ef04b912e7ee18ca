import type { CrawlReport } from "../crawl-report.ts";
import { type Job, pagesTowardsLimit } from "../job.ts";
import { SKIP_REASONS, type Skip, type SkipReason } from "../skip.ts";

/** For each reason, a job counts this many distinct URLs. Beyond that its count is a floor. */
export const MOST_SKIPS_COUNTED = 10_000;
/** For each reason, a job keeps at least this many URLs to show. */
export const MOST_SKIP_EXAMPLES = 100;

export type SkipCounts = Record<SkipReason, number>;

/** One of the URLs that a crawl left out. */
export interface SkipExample {
  url: string;
  linkedFrom?: string | undefined;
  detail?: string | undefined;
}

export const kindOfSkip = ({ reason, rule }: Skip): string => (rule ? `${reason}.${rule}` : reason);

/** The URLs that are stored under a reason, whatever their rule. */
export function storedSkips(report: CrawlReport | null | undefined, reason: SkipReason): number {
  const kinds = Object.entries(report?.skips ?? {}).filter(([kind]) => kind.split(".")[0] === reason);
  return kinds.reduce((sum, [, count]) => sum + count, 0);
}

export function storedCounts(report: CrawlReport | null | undefined): SkipCounts {
  const countOf = (reason: SkipReason) => Math.min(storedSkips(report, reason), MOST_SKIPS_COUNTED);
  return Object.fromEntries(SKIP_REASONS.map((reason) => [reason, countOf(reason)])) as SkipCounts;
}

/** The links that a completed crawl never opened. An earlier release did not count them, so they are worked out. */
function heldAtEnd(job: Job): number {
  if (job.kind !== "crawl" || job.status !== "completed") return 0;
  return job.report?.end?.held ?? Math.max(0, job.knownPages - pagesTowardsLimit(job));
}

/** Empty unless the job is a crawl or a map. `skippedAtLeast` names the counts that are only a floor. */
export function skippedOf(job: Job): { skipped?: SkipCounts; skippedAtLeast?: SkipReason[] } {
  if (!job.spec.crawl) return {};
  const { report } = job;
  const skipped = storedCounts(report);
  const floors = SKIP_REASONS.filter(
    (reason) => report?.full?.includes(reason) || (reason === "limit" && report?.hasUnreadSitemaps),
  );
  skipped.limit += heldAtEnd(job);
  return { skipped, ...(floors.length > 0 && { skippedAtLeast: floors }) };
}

/** A crawl or a map with no more pages than this may have found too little. */
export const FEW_PAGES = 4;

export const pagesFoundBy = (job: Pick<Job, "kind" | "knownPages" | "documents" | "outcomes">): number =>
  job.kind === "map" ? job.knownPages : pagesTowardsLimit(job);
