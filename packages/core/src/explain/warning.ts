import type { Job } from "../job.ts";
import { joinWarnings } from "../text.ts";
import { pagesFoundBy, skippedOf } from "./counts.ts";
import { atDepth, atLimit, atPathDepth, atTraps, withBadSitemaps, withFailedPages } from "./cut-short.ts";
import type { Ending } from "./ending.ts";
import { whyLittle } from "./found-little.ts";
import { optionNamesOf } from "./option-names.ts";
import { badStart, redirectedStart } from "./start-page.ts";

/**
 * Why a completed crawl or map found little or was cut short, and which option would change that. Undefined for a whole
 * one. `partOf` is the kind of the job that has started it.
 */
export function crawlWarningOf(job: Job, partOf?: Job["kind"]): string | undefined {
  const { crawl } = job.spec;
  if (!crawl || job.status !== "completed") return undefined;
  const report = job.report ?? { skips: {} };
  const found = pagesFoundBy(job);
  const ending: Ending = {
    ...{ job, crawl, report, found },
    names: optionNamesOf(job, partOf),
    beyondStart: Math.max(0, found - Number(report.start?.hasResult ?? true)),
    skips: (kind) => report.skips[kind] ?? 0,
  };
  const start = badStart(ending);
  const cuts = [atLimit, atDepth, atPathDepth, atTraps, withFailedPages].flatMap((why) => why(ending) ?? []);
  // An earlier release noted nothing of its start pages, so nothing is known of why they led nowhere.
  const mayHaveExpectedMore = report.start !== undefined && cuts.length === 0 && found < crawl.limit;
  return joinWarnings([
    mayHaveExpectedMore || start ? redirectedStart(ending) : undefined,
    start ?? (mayHaveExpectedMore ? whyLittle(ending) : undefined),
    ...cuts,
    withBadSitemaps(ending),
  ]);
}

/** What every report of a crawl says of what it left out. Empty for other jobs. */
export const explanationOf = (job: Job) => ({ ...skippedOf(job), warning: crawlWarningOf(job) });

/** For lists and feeds of all of a team's jobs, which do not say which sites a job with zero data retention fetches. */
export function overviewExplanationOf(job: Job): Explanation {
  return job.spec.scrape.zeroDataRetention ? { ...skippedOf(job), warning: undefined } : explanationOf(job);
}

export type Explanation = ReturnType<typeof explanationOf>;
