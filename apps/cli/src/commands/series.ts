import { runningApi } from "../client/connect.ts";
import type { Invocation } from "../command-line/command.ts";
import { openJob } from "../jobs/open-job.ts";
import { asJsonLine, oneLine, print, tell } from "../output.ts";
import { unlessStopped } from "../stop-signal.ts";
import { table, timeOf } from "../table.ts";

async function openSeries(invocation: Invocation) {
  const api = await runningApi(invocation);
  await api.jobs.requireCurrent('"series"');
  return api.series;
}

export async function list(invocation: Invocation): Promise<void> {
  const all = await (await openSeries(invocation)).list();
  if (invocation.flags.has("json")) return print(asJsonLine(all));
  await print(
    table(all, { NAME: (one) => one.name, PAGES: (one) => one.pages, "LAST RUN": (one) => timeOf(one.lastRunAt) }),
  );
}

export async function remove(invocation: Invocation): Promise<void> {
  const [name = ""] = invocation.args;
  await (await openSeries(invocation)).delete(name);
  tell(oneLine(`Deleted the series ${name}. Its next run gives every page.`));
}

async function printUrls({ flags, stop }: Invocation, pages: AsyncIterable<{ url: string }>): Promise<void> {
  for await (const page of pages) {
    await unlessStopped(stop, print(flags.has("json") ? asJsonLine(page) : `${oneLine(page.url)}\n`));
  }
}

export async function gone(invocation: Invocation): Promise<void> {
  const [name = ""] = invocation.args;
  await printUrls(invocation, (await openSeries(invocation)).gone(name, invocation.options.since));
}

export async function goneOfCrawl(invocation: Invocation): Promise<void> {
  const { id, api } = await openJob(invocation);
  await api.jobs.requireCurrent('"jobs gone"');
  await printUrls(invocation, api.jobs.gone(id));
}
