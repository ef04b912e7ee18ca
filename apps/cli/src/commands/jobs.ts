import { SKIP_REASONS } from "@longline/core";
import { runningApi } from "../client/connect.ts";
import { JOB_STATUSES, type Job } from "../client/jobs-api.ts";
import type { Invocation } from "../command-line/command.ts";
import { limitOf, oneOf, someOf } from "../command-line/values.ts";
import { CommandError, partlyFailed } from "../errors.ts";
import { openJob } from "../jobs/open-job.ts";
import { listOutcomes, RETRY_OUTCOMES } from "../jobs/outcomes.ts";
import { countOf, durationOf } from "../jobs/progress.ts";
import { createReport } from "../jobs/report.ts";
import { listSkipped, tableOfExamples, tellSkipped } from "../jobs/skipped.ts";
import { countsOf, faultOf, tellEnd, watchToEnd } from "../jobs/watch.ts";
import { asJsonLine, print, tell } from "../output.ts";
import { table, timeOf } from "../table.ts";

const DEFAULT_LIMIT = 20;

const tableOf = (jobs: Job[]) =>
  table(jobs, {
    ID: (job) => job.id,
    KIND: (job) => job.mode,
    STATUS: (job) => (job.paused ? "paused" : job.status),
    PAGES: (job) => `${countsOf(job).completed}/${countsOf(job).total}`,
    CREATED: (job) => timeOf(job.createdAt),
    TOOK: (job) => job.completedAt && durationOf((Date.parse(job.completedAt) - Date.parse(job.createdAt)) / 1_000),
    OUTCOMES: (job) => (job.outcomes && listOutcomes(job.outcomes)) || undefined,
    NAME: (job) => job.name,
  });

export async function list(invocation: Invocation): Promise<void> {
  const { options, flags } = invocation;
  const filter = { statuses: someOf("--status", options.status, JOB_STATUSES), name: options.name };
  const limit = limitOf(options.limit) ?? DEFAULT_LIMIT;
  const api = await runningApi(invocation);
  if (filter.name !== undefined) await api.jobs.requireCurrent("--name");
  const { jobs, total } = await api.jobs.list(limit, filter);
  await print(flags.has("json") ? asJsonLine(jobs) : tableOf(jobs));
  if (options.limit === undefined && total > limit) tell(`These are the newest of ${total}. --limit shows more.`);
}

export async function watch(invocation: Invocation): Promise<void> {
  const { id, api } = await openJob(invocation);
  const job = await watchToEnd(api, id, invocation.stop);
  await print(invocation.flags.has("json") ? asJsonLine(job) : tableOf([job]));
  const report = createReport(job.mode);
  await report.addRest(api, job, { hasPages: false });
  tellEnd(job);
  tellSkipped(job, `See "longline jobs skipped ${id}".`);
  const fault = faultOf(job, "job");
  if (fault) throw new CommandError(fault);
  if (report.counts.failed > 0) throw partlyFailed(`${countOf(report.counts.failed, "URL")} gave no usable page.`);
}

export async function skipped(invocation: Invocation): Promise<void> {
  const { options, flags } = invocation;
  const reason = options.reason === undefined ? undefined : oneOf("--reason", options.reason, SKIP_REASONS);
  const limit = limitOf(options.limit);
  const { id, api } = await openJob(invocation);
  const found = await api.jobs.skipped(id, { reason, limit });
  if (flags.has("json")) return print(asJsonLine(found));
  await print(tableOfExamples(found));
  if (!listSkipped(found)) tell("Nothing was left out.");
  tellSkipped(found);
}

export async function cancel(invocation: Invocation): Promise<void> {
  const { id, api } = await openJob(invocation);
  await api.jobs.cancel(id);
  tell(`Cancelled ${id}. Its finished pages can still be exported.`);
}

export async function pause(invocation: Invocation): Promise<void> {
  const { id, api } = await openJob(invocation);
  await api.jobs.requireCurrent('"jobs pause"');
  await api.jobs.pause(id);
  tell(`Paused ${id}. Go on with "longline jobs resume ${id}".`);
}

export async function resume(invocation: Invocation): Promise<void> {
  const { id, api } = await openJob(invocation);
  await api.jobs.requireCurrent('"jobs resume"');
  await api.jobs.resume(id);
  tell(`Resumed ${id}. Follow it with "longline jobs watch ${id}".`);
}

export async function retry(invocation: Invocation): Promise<void> {
  const outcomes = someOf("--outcome", invocation.options.outcome, RETRY_OUTCOMES);
  const { id, api } = await openJob(invocation);
  const retrying = await api.jobs.retry(id, outcomes);
  tell(`Retrying ${countOf(retrying, "page")}. Follow them with "longline jobs watch ${id}".`);
}
