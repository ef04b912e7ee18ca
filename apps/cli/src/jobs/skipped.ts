import type { CrawlExplanation, Skipped, SkipReason } from "@longline/client";
import { withFlags } from "../command-line/scope-options.ts";
import { oneLine, tell } from "../output.ts";
import { table } from "../table.ts";

/** Such as "at least 10,000 scope, 3 robots". Empty if nothing was left out. */
export function listSkipped({ skipped, skippedAtLeast = [] }: CrawlExplanation): string {
  return (Object.entries(skipped ?? {}) as [SkipReason, number][])
    .filter(([, count]) => count > 0)
    .map(
      ([reason, count]) =>
        `${skippedAtLeast.includes(reason) ? "at least " : ""}${count.toLocaleString("en")} ${reason}`,
    )
    .join(", ");
}

/** Says what a crawl left out. `hint` says how to see examples. */
export function tellSkipped(crawl: CrawlExplanation, hint = ""): void {
  const counts = listSkipped(crawl);
  if (counts) tell(oneLine(`Left out: ${counts}. ${hint}`).trim());
  if (crawl.warning) tell(oneLine(withFlags(crawl.warning)));
}

/** Empty if there are none. */
export function tableOfExamples({ examples }: Skipped): string {
  const rows = Object.entries(examples).flatMap(([reason, some]) => some.map((example) => ({ reason, ...example })));
  if (rows.length === 0) return "";
  return table(rows, {
    REASON: (row) => row.reason,
    URL: (row) => row.url,
    "LINKED FROM": (row) => row.linkedFrom,
    DETAIL: (row) => row.detail,
  });
}

/** For `--show-skipped`. They go to standard error, as standard output has the pages. */
export function tellExamples(skipped: Skipped): void {
  const text = tableOfExamples(skipped).trimEnd();
  if (text) tell(text);
}
