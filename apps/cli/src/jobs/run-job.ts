import { setTimeout as sleep } from "node:timers/promises";
import type { Api } from "../client/api.ts";
import { runningApi, withApi } from "../client/connect.ts";
import type { Started } from "../client/jobs-api.ts";
import type { Invocation } from "../command-line/command.ts";
import { CommandError, partlyFailed, usageError } from "../errors.ts";
import { hasStatusLine, print, showStatus, tell } from "../output.ts";
import { unlessStopped } from "../stop-signal.ts";
import { reportErrors, statusFailure, tellFailure } from "./failures.ts";
import { countOf, createProgressBar } from "./progress.ts";
import { openSink, type Sink } from "./sink.ts";

const POLL_MS = 250;
const PROGRESS_MS = 500;

interface Plan {
  kind: "crawl" | "batch";
  start(api: Api): Promise<Started>;
  /** Adds the rest of the work to the job that `start` made. */
  fill?(api: Api, id: string): Promise<void>;
}

/** Starts a job and saves its pages until it ends, or with --detach prints its id. */
export async function runJob(invocation: Invocation, plan: Plan): Promise<void> {
  const { options, flags, stop } = invocation;
  const { kind } = plan;
  if (flags.has("detach")) {
    if (options.out !== undefined) throw usageError('With --detach, give --out to "longline jobs export" instead.');
    return print(`${await withJob(await runningApi(invocation), plan, stop, async (id) => id)}\n`);
  }
  const save = await openSink(options.out);

  await withApi(invocation, async (api) => {
    const outcome = await withJob(api, plan, stop, (id) => follow({ api, id, kind, save, stop }));
    const { id, status, error, read, errorPages } = outcome;
    const failed = errorPages + (await reportErrors(api, id, kind));
    const where = options.out === undefined ? "" : ` into ${options.out}`;
    const done = `${kind === "crawl" ? "Crawled" : "Scraped"} ${countOf(read, "page")}${where}`;
    const summary = `${done}${failed > 0 ? `, and ${failed.toLocaleString("en")} failed` : ""}.`;
    if (status === "cancelled") throw new CommandError(`${summary}\nThe ${kind} was cancelled.`);
    if (status === "failed") throw new CommandError(`${summary}\nThe ${kind} failed: ${error}`);
    if (read === 0) throw new CommandError(`${summary}\nNo page could be read.`);
    if (failed > 0) throw partlyFailed(summary);
    tell(summary);
  });
}

async function withJob<Value>(api: Api, plan: Plan, stop: AbortSignal, work: (id: string) => Promise<Value>) {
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
    throw failure;
  } finally {
    showStatus(undefined);
  }
}

/** Saves each page as it arrives, until the job has ended and none is left. */
async function follow(run: { api: Api; id: string; kind: Plan["kind"]; save: Sink; stop: AbortSignal }) {
  const { api, id, kind, save, stop } = run;
  const showProgress = createProgressBar();
  let shownAtMs = -Infinity;
  let saved = 0;
  let errorPages = 0;
  for (;;) {
    if (hasStatusLine() && performance.now() - shownAtMs >= PROGRESS_MS) {
      showProgress(await api.jobs.find(id));
      shownAtMs = performance.now();
    }
    // `next` only says that there is more. The offset is our own, so the key never goes to another address.
    const { status, error, data, next } = await api.jobs.pages(id, saved);
    for (const page of data) {
      // Several URLs of a batch may redirect to one page, and each still gets its file.
      const url = kind === "batch" ? page.metadata.sourceURL : page.metadata.url;
      await unlessStopped(stop, save(page, url));
      saved += 1;
      const failure = statusFailure(page.metadata.statusCode);
      if (!failure) continue;
      errorPages += 1;
      tellFailure(url, failure);
    }
    if (next) continue;
    if (status !== "scraping") return { id, status, error, read: saved - errorPages, errorPages };
    await unlessStopped(stop, sleep(POLL_MS));
  }
}
