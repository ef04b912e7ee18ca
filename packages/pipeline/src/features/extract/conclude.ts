import {
  crawlWarningOf,
  type Document,
  type Failure,
  type Job,
  joinWarnings,
  type LlmUsage,
  type PageResult,
  sumUsage,
  withoutLogin,
} from "@longline/core";
import { resultsOf } from "../../jobs/results.ts";
import type { Runtime } from "../../runtime/runtime.ts";
import { reportable } from "../tasks/session.ts";
import { conclude } from "../tasks/storing.ts";
import type { TaskContext } from "../tasks/task.ts";
import { sumOf } from "./extracts.ts";
import type { ExtractedPage, ExtractOutput, ExtractTaskState } from "./types.ts";

const MOST_PAGE_WARNINGS = 10;

interface Reading {
  /** With its login. Two logins to one URL are two pages. */
  requested: string;
  page: ExtractedPage;
  usage?: LlmUsage | undefined;
  warning?: string | undefined;
}

function readingOf({ url: requested, json, failure }: PageResult): Reading {
  const url = withoutLogin(requested);
  const failed = ({ code, message }: Failure): ExtractedPage => ({
    url,
    status: "failed",
    error: message,
    errorCode: code,
  });
  if (failure) return { requested, page: failed(failure) };
  const { json: data, formatErrors, llmUsage: usage, warning } = JSON.parse(json ?? "{}") as Document;
  const error = formatErrors?.find(({ format }) => format === "json");
  if (error) return { requested, page: failed({ code: error.code, message: error.error }), usage };
  return { requested, page: { url, status: "completed", data }, usage, warning: warning && `${url}: ${warning}` };
}

/** Sorted so that the order does not depend on which page loaded first. */
async function readPages(runtime: Runtime<"results">, parts: Job[], named: string[]): Promise<Reading[]> {
  const readings: Reading[] = [];
  for (const part of parts) {
    for await (const some of resultsOf(runtime, part.id, { by: "position", from: 0 }))
      readings.push(...some.map(readingOf));
  }
  const ranks = new Map(named.map((url, index) => [withoutLogin(url), index] as const).reverse());
  const rankOf = ({ page }: Reading) => ranks.get(page.url) ?? named.length;
  const byUrl = (a: Reading, b: Reading) =>
    a.page.url.localeCompare(b.page.url, "en", { numeric: true }) ||
    a.requested.localeCompare(b.requested) ||
    a.page.status.localeCompare(b.page.status);
  return readings.sort((a, b) => rankOf(a) - rankOf(b) || byUrl(a, b));
}

/** Names the site, as an extract job may crawl several. */
function crawlWarningOfPart(part: Job): string | undefined {
  const warning = crawlWarningOf(part, "extract");
  const site = withoutLogin(part.spec.url ?? "");
  return (
    warning &&
    (warning.startsWith("The crawl ")
      ? `The crawl of ${site} ${warning.slice("The crawl ".length)}`
      : `${site}: ${warning}`)
  );
}

function warningsOf(parts: Job[], readings: Reading[], failed: number, total: number): (string | undefined)[] {
  return [
    failed > 0 ? `${failed} of ${total} pages gave no data. See results for why.` : undefined,
    ...parts.map(crawlWarningOfPart),
    ...readings.flatMap(({ warning }) => warning ?? []).slice(0, MOST_PAGE_WARNINGS),
  ];
}

/** Ends an extract job by merging its pages' data. Each page's own data is kept even if the merge fails. */
export function concludeExtract(runtime: Runtime<"jobs" | "results" | "tasks">, context: TaskContext): Promise<void> {
  const { job, task, session } = context;
  const order = JSON.parse(task.json) as ExtractTaskState;

  async function merge(
    results: ExtractedPage[],
  ): Promise<Pick<ExtractOutput, "data" | "sources"> & { failure?: Failure }> {
    const found = results.flatMap((page) => (page.status === "completed" ? { url: page.url, value: page.data } : []));
    if (found.length === 0) {
      const [first] = results.filter((page) => page.status === "failed");
      const why = first ? ` ${first.url}: ${first.error}` : "";
      return { failure: { code: first?.errorCode ?? "no_content", message: `No page gave any data.${why}` } };
    }
    try {
      const { data, sources } = await session.ask((model) => model.mergeJson(found, order.json));
      return { data, sources: order.showSources ? sources : undefined };
    } catch (error) {
      return { failure: reportable(error) };
    }
  }

  return conclude(runtime, context, async () => {
    const parts = await runtime.store.jobs.readParts(job.id);
    const readings = await readPages(runtime, parts, order.urls);
    const results = readings
      .filter(({ requested }, index) => requested !== readings[index - 1]?.requested)
      .map(({ page }) => page);
    const { failure, ...merged } = await merge(results);
    const failed = results.filter((page) => page.status === "failed").length;
    const output: ExtractOutput = {
      ...merged,
      results,
      warning: joinWarnings([
        ...order.warnings,
        ...warningsOf(parts, readings, failed, results.length),
        ...session.warnings,
      ]),
      creditsUsed: sumOf(parts, "creditsUsed"),
      tokensUsed: sumOf(parts, "tokensUsed") + (session.usage()?.totalTokens ?? 0),
      llmUsage: sumUsage([...readings.map(({ usage }) => usage), session.usage()]),
    };
    return { output, failure };
  });
}
