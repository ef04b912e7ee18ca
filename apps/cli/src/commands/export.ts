import type { ExportStart, JobRow } from "@longline/client";
import { createCursor } from "@longline/client/cursor";
import { BrokenDownload } from "../client/gateway.ts";
import type { Job } from "../client/jobs-api.ts";
import type { Invocation } from "../command-line/command.ts";
import { someOf, wholeNumber } from "../command-line/values.ts";
import { CommandError, partlyFailed, usageError } from "../errors.ts";
import { createGzipPrinter } from "../jobs/gzip.ts";
import { openJob } from "../jobs/open-job.ts";
import { OUTCOMES } from "../jobs/outcomes.ts";
import { countOf, createProgressBar } from "../jobs/progress.ts";
import { createReport } from "../jobs/report.ts";
import { openSink, type Sink, tellDoubtful } from "../jobs/sink.ts";
import { WATCH_MS } from "../jobs/watch.ts";
import { asJsonLine, showStatus, tell } from "../output.ts";
import { unlessStopped } from "../stop-signal.ts";

function filterOf({ outcome, search, after, skip }: Invocation["options"]) {
  return {
    outcome: someOf("--outcome", outcome, OUTCOMES),
    search,
    after: after === undefined ? undefined : after === "-1" ? -1 : wholeNumber("--after", after),
    skip: skip === undefined ? undefined : wholeNumber("--skip", skip),
  };
}

function gzipOf({ flags, options }: Invocation) {
  if (!flags.has("gzip")) return undefined;
  if (options.out !== undefined) throw usageError("--gzip packs JSON Lines, so it cannot go with --out.");
  if (process.stdout.isTTY) throw usageError("--gzip is not for a terminal. Add > pages.jsonl.gz.");
  return createGzipPrinter();
}

/** Files get the names that `crawl` and `batch` give them. */
const fileUrlOf = ({ url, metadata }: JobRow, { mode }: Job) =>
  mode === "crawl" && metadata && "url" in metadata ? String(metadata.url) : url;

export async function exportJob(invocation: Invocation): Promise<void> {
  const { options, stop } = invocation;
  const filter = filterOf(options);
  const gzip = gzipOf(invocation);
  const { id, api } = await openJob(invocation);
  const job = await api.jobs.find(id);
  const save: Sink = gzip ? (row) => gzip.print(asJsonLine(row)) : await openSink(options.out);
  // Whoever asks for the lines of failures has not failed by getting them.
  const isListing = filter.outcome !== undefined && options.out === undefined;

  const report = createReport(job.mode);
  const cursor = createCursor(filter);
  const showProgress = createProgressBar();
  let start: ExportStart = { total: 0, status: job.status };
  let completed = 0;
  let lastSequence = filter.after ?? -1;
  const timer = setInterval(() => showProgress({ completed, total: Math.max(start.total, completed) }), WATCH_MS);
  try {
    for await (const row of api.jobs.results(id, { ...filter, onStart: (given) => (start = given) })) {
      const content = isListing ? "none" : report.add(row, row.url).content;
      await unlessStopped(stop, save(row, fileUrlOf(row, job), content));
      cursor.pass(row);
      completed += 1;
      lastSequence = Math.max(lastSequence, row.sequence ?? -1);
    }
  } catch (error) {
    if (!(error instanceof BrokenDownload)) throw error;
    await gzip?.flush();
    const rest = [...cursor.query()].filter(([name]) => name === "after" || name === "skip");
    const flags = rest.map(([name, value]) => ` --${name}=${value}`).join("");
    throw new CommandError(`${error.message}\nTo get the rest, run it again${flags && ` with${flags}`}.`);
  } finally {
    clearInterval(timer);
    showStatus(undefined);
  }
  await gzip?.flush();

  const { usable, failed, doubtful } = report.counts;
  tellDoubtful(options.out, doubtful);
  if (start.status !== "completed" && !filter.outcome?.includes("untried")) {
    tell(`The job is ${start.status}, so these are only the pages that it has finished.`);
  }
  if (filter.after !== undefined) {
    tell(`For what is stored later, use --after=${Math.max(lastSequence, start.lastSequence ?? -1)}.`);
  }
  if (isListing) return tell(`Exported ${countOf(completed, "result")}.`);
  const summary = `Exported ${countOf(usable, "page")}${options.out === undefined ? "" : ` into ${options.out}`}`;
  if (failed > 0) throw partlyFailed(`${summary}, and ${failed.toLocaleString("en")} failed.`);
  tell(`${summary}.`);
}
