import type { Invocation } from "../command-line/command.ts";
import { crawlRulesOf } from "../command-line/crawl-rules.ts";
import { fetchOptionsOf } from "../command-line/fetch-options.ts";
import { scopeOf } from "../command-line/scope-options.ts";
import { limitOf, maxAgeMs } from "../command-line/values.ts";
import { jobFieldsOf } from "../jobs/job-fields.ts";
import { runJob } from "../jobs/run-job.ts";

export function crawl(invocation: Invocation): Promise<void> {
  const { args, options } = invocation;
  const [url = ""] = args;
  const request = {
    ...jobFieldsOf(invocation),
    ...crawlRulesOf(invocation.flags),
    url,
    ...scopeOf(invocation),
    limit: limitOf(options.limit),
    scrapeOptions: { maxAge: maxAgeMs(options["max-age"]), ...fetchOptionsOf(invocation) },
  };
  return runJob(invocation, { kind: "crawl", start: (api) => api.jobs.startCrawl(request) });
}
