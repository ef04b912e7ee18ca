import { setTimeout as sleep } from "node:timers/promises";
import type { Job } from "@longline/client";
import { runningApi } from "../client/connect.ts";
import { JOB_STATUSES } from "../client/jobs-api.ts";
import type { Invocation } from "../command-line/command.ts";
import { limitOf, oneOf } from "../command-line/values.ts";
import { CommandError, partlyFailed, usageError } from "../errors.ts";
import { reportErrors, statusFailure, tellFailure } from "../jobs/failures.ts";
import { countOf, createProgressBar, durationOf } from "../jobs/progress.ts";
import { openSink } from "../jobs/sink.ts";
import { asJsonLine, print, showStatus, tell } from "../output.ts";
import { unlessStopped } from "../stop-signal.ts";
import { table, timeOf } from "../table.ts";

const POLL_MS = 500;
const DEFAULT_LIMIT = 20;

const isRunning = ({ status }: Job) => status === "queued" || status === "processing";

const tableOf = (jobs: Job[]) =>
  table(jobs, {
    ID: (job) => job.id,
    KIND: (job) => job.mode,
    STATUS: (job) => job.status,
    PAGES: (job) => `${job.completed}/${job.total}`,
    CREATED: (job) => timeOf(job.createdAt),
    TOOK: (job) => job.completedAt && durationOf((Date.parse(job.completedAt) - Date.parse(job.createdAt)) / 1_000),
  });

async function openJob(invocation: Invocation) {
  const [id = ""] = invocation.args;
  if (!/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(id)) {
    throw usageError(`The ID must be a job's id, as "longline jobs list" shows it, and "${id}" is not.`);
  }
  return { id, api: await runningApi(invocation) };
}

export async function list(invocation: Invocation): Promise<void> {
  const { options, flags } = invocation;
  const statuses = options.status?.split(",").map((status) => oneOf("--status", status.trim(), JOB_STATUSES));
  const limit = limitOf(options.limit) ?? DEFAULT_LIMIT;
  const { jobs, total } = await (await runningApi(invocation)).jobs.list(limit, statuses);
  await print(flags.has("json") ? asJsonLine(jobs) : tableOf(jobs));
  if (options.limit === undefined && total > limit) tell(`These are the newest of ${total}. --limit shows more.`);
}

export async function watch(invocation: Invocation): Promise<void> {
  const { id, api } = await openJob(invocation);
  const showProgress = createProgressBar();
  let job = await api.jobs.find(id);
  try {
    for (; isRunning(job); job = await api.jobs.find(id)) {
      showProgress(job);
      await unlessStopped(invocation.stop, sleep(POLL_MS));
    }
  } finally {
    showStatus(undefined);
  }
  await print(invocation.flags.has("json") ? asJsonLine(job) : tableOf([job]));
  const failed = await reportErrors(api, id, job.mode);
  if (job.status === "cancelled") throw new CommandError("The job was cancelled.");
  if (job.status === "failed") throw new CommandError(`The job failed: ${job.error}`);
  if (failed > 0) throw partlyFailed(`${countOf(failed, "URL")} gave no page.`);
}

export async function cancel(invocation: Invocation): Promise<void> {
  const { id, api } = await openJob(invocation);
  await api.jobs.cancel(id);
  tell(`Cancelled ${id}. Its finished pages can still be exported.`);
}

export async function retry(invocation: Invocation): Promise<void> {
  const { id, api } = await openJob(invocation);
  tell(`Retrying ${countOf(await api.jobs.retry(id), "page")}. Follow them with "longline jobs watch ${id}".`);
}

export async function exportJob(invocation: Invocation): Promise<void> {
  const { options, stop } = invocation;
  const { id, api } = await openJob(invocation);
  const job = await api.jobs.find(id);
  const save = await openSink(options.out);
  const showProgress = createProgressBar();
  const counts = { completed: 0, total: job.completed };
  const timer = setInterval(() => showProgress(counts), POLL_MS);
  let failed = 0;
  let read = 0;
  try {
    for await (const result of api.jobs.results(id)) {
      const { url, metadata, error, errorCode, statusCode } = result;
      // Files get the names that `crawl` and `batch` give them.
      const fileUrl = job.mode === "crawl" ? (metadata?.url ?? url) : url;
      if (metadata || options.out === undefined) await unlessStopped(stop, save(result, fileUrl));
      counts.total = Math.max(counts.total, ++counts.completed);
      const failure = statusFailure(statusCode) ?? error;
      if (!failure) read += 1;
      else tellFailure(url, failure);
      if (failure && !(job.mode === "crawl" && errorCode === "robots_disallowed")) failed += 1;
    }
  } finally {
    clearInterval(timer);
    showStatus(undefined);
  }
  if (job.status !== "completed") tell(`The job is ${job.status}, so these are only the pages that it has finished.`);
  const summary = `Exported ${countOf(read, "page")}${options.out === undefined ? "" : ` into ${options.out}`}`;
  if (failed > 0) throw partlyFailed(`${summary}, and ${failed.toLocaleString("en")} failed.`);
  tell(`${summary}.`);
}
