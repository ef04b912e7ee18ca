import type { CrawlReport } from "../crawl-report.ts";
import type { Job } from "../job.ts";
import type { CrawlOptions } from "../options.ts";
import type { OptionNames } from "./option-names.ts";

/** A completed crawl or map, as the sentences of its warning see it. */
export interface Ending {
  job: Job;
  crawl: CrawlOptions;
  report: CrawlReport;
  names: OptionNames;
  found: number;
  /** The pages that it found beside its start page. */
  beyondStart: number;
  /** The URLs left out for a reason and a rule, such as `scope.path`. */
  skips(kind: string): number;
}
