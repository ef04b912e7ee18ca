import { setTimeout as sleep } from "node:timers/promises";
import type { Api } from "../client/api.ts";
import { runningApi, withApi } from "../client/connect.ts";
import type { Job, Started } from "../client/jobs-api.ts";
import type { Invocation } from "../command-line/command.ts";
import { CommandError, partlyFailed, usageError } from "../errors.ts";
import { oneLine, print, showStatus, tell } from "../output.ts";
import { unlessStopped } from "../stop-signal.ts";
import { newerFlagsIn } from "./job-fields.ts";
import { listOutcomes } from "./outcomes.ts";
import { countOf } from "./progress.ts";
import { createReport, type Report } from "./report.ts";
import { openSink, type Sink, tellDoubtful } from "./sink.ts";
import { tellExamples, tellSkipped } from "./skipped.ts";
import { createDisplay, type Display, faultOf, tellEnd, WATCH_MS, watchToEnd } from "./watch.ts";

const POLL_MS = 250;

interface Plan {
  kind: Job["mode"];
  start(api: Api): Promise<Started>;
  /** Adds the rest of the work to the job that `start` made. */
  fill?(api: Api, id: string): Promise<void>;
}

/** Starts a job and saves its pages until it ends, or with --detach prints its id. */
export async function runJob(invocation: Invocation, plan: Plan): Promise<void> {
  const { options, flags, stop } = invocation;
  if (flags.has("detach")) {
    if (options.out !== undefined) throw usageError('With --detach, give --out to "longline jobs export" instead.');
    if (flags.has("show-skipped"))
      throw usageError('With --detach, use "longline jobs skipped" instead of --show-skipped.');
    return print(`${await withJob(await runningApi(invocation), plan, invocation, async (id) => id)}\n`);
  }
  const hasPages = options.destination === undefined || options.out !== undefined;
  const save = await openSink(options.out);
  const report = createReport(plan.kind);

  async function run(api: Api): Promise<void> {
    const job = await withJob(api, plan, invocation, async (id) => {
      const show = createDisplay();
      if (hasPages) await follow({ api, id, kind: plan.kind, save, report, show, stop });
      return watchToEnd(api, id, stop, show);
    });
    await report.addRest(api, job, { hasPages });
    if (job.destination?.manifest) await print(`${oneLine(job.destination.manifest)}\n`);
    const showsSkipped = flags.has("show-skipped");
    if (showsSkipped) tellExamples(await api.jobs.skipped(job.id));
    tellSkipped(job, showsSkipped ? "" : "--show-skipped lists examples.");
    summarise(job, report, options.out);
  }
  // A stack that ends with the command would take a series with it, and the events that it has not yet delivered.
  const needsServer = options["only-changed"] !== undefined || options.webhook !== undefined;
  await (needsServer ? run(await runningApi(invocation)) : withApi(invocation, run));
}

function summarise(job: Job, { counts }: Report, out: string | undefined): void {
  const { mode, outcomes } = job;
  const { usable, failed, doubtful } = counts;
  tellDoubtful(out, doubtful);
  tellEnd(job);
  if (outcomes && Object.entries(outcomes).some(([name, count]) => name !== "ok" && count > 0)) {
    tell(`Outcomes: ${listOutcomes(outcomes)}.`);
  }
  const where = out === undefined ? "" : ` into ${out}`;
  const done = `${mode === "crawl" ? "Crawled" : "Scraped"} ${countOf(usable, "page")}${where}`;
  const summary = `${done}${failed > 0 ? `, and ${failed.toLocaleString("en")} failed` : ""}.`;
  const fault = faultOf(job, mode);
  if (fault) throw new CommandError(`${summary}\n${fault}`);
  if (usable === 0 && !outcomes?.unchanged) throw new CommandError(`${summary}\nNo page could be read.`);
  if (failed > 0) throw partlyFailed(summary);
  tell(summary);
}

async function withJob<Value>(api: Api, plan: Plan, invocation: Invocation, work: (id: string) => Promise<Value>) {
  const { options, stop } = invocation;
  const newerFlags = newerFlagsIn(options);
  if (newerFlags.length > 0) await api.jobs.requireCurrent(newerFlags.join(" and "));
  const { id, warning } = await plan.start(api);
  if (warning) tell(warning);
  try {
    await plan.fill?.(api, id);
    stop.throwIfAborted();
    return await work(id);
  } catch (failure) {
    showStatus(undefined);
    // Nobody will read the rest, so spare the site. This fails harmlessly if the job has already ended.
    const cancelled = await api.jobs.cancel(id).catch(() => undefined);
    if (cancelled && stop.aborted) tell(`Cancelled the ${plan.kind} ${id}.`);
    if (options["only-changed"] !== undefined) {
      tell(
        `The next run will take the pages that this one stored as unchanged. Get them with "longline jobs export ${id}".`,
      );
    }
    throw failure;
  } finally {
    showStatus(undefined);
  }
}

interface Following {
  api: Api;
  id: string;
  kind: Plan["kind"];
  save: Sink;
  report: Report;
  show: Display;
  stop: AbortSignal;
}

/** Saves each page as it arrives, until the job has ended and none is left. */
async function follow({ api, id, kind, save, report, show, stop }: Following): Promise<void> {
  let shownAtMs = -Infinity;
  let read = 0;
  for (;;) {
    if (performance.now() - shownAtMs >= WATCH_MS) {
      show(await api.jobs.find(id));
      shownAtMs = performance.now();
    }
    // `next` only says that there is more. The offset is our own, so the key never goes to another address.
    const { status, data, next } = await api.jobs.pages(id, read);
    for (const page of data) {
      // Several URLs of a batch may redirect to one page, and each still gets its file.
      const url = kind === "batch" ? page.metadata.sourceURL : page.metadata.url;
      await unlessStopped(stop, save(page, url, report.add(page, url).content));
    }
    read += data.length;
    if (next) continue;
    if (status !== "scraping") return;
    await unlessStopped(stop, sleep(POLL_MS));
  }
}
