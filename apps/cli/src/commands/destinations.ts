import { runningApi } from "../client/connect.ts";
import type { Invocation } from "../command-line/command.ts";
import { bucketKeysIn } from "../jobs/job-fields.ts";
import { openJob } from "../jobs/open-job.ts";
import { asJsonLine, oneLine, print, tell } from "../output.ts";
import { table } from "../table.ts";

export async function list(invocation: Invocation): Promise<void> {
  const all = await (await runningApi(invocation)).destinations.list();
  if (invocation.flags.has("json")) return print(asJsonLine(all));
  await print(table(all, { NAME: (one) => one.name, FORMAT: (one) => one.format }));
}

export async function retry(invocation: Invocation): Promise<void> {
  const keys = invocation.flags.has("new-keys") ? bucketKeysIn(invocation.environment) : undefined;
  const { id, api } = await openJob(invocation);
  await api.jobs.requireCurrent("destinations");
  const { url } = await api.destinations.retry(id, keys);
  tell(oneLine(`Writing to ${url} again. Follow it with "longline jobs watch ${id}".`));
}

export async function abandon(invocation: Invocation): Promise<void> {
  const { id, api } = await openJob(invocation);
  await api.jobs.requireCurrent("destinations");
  const { url } = await api.destinations.abandon(id);
  tell(oneLine(`Gave up writing to ${url}. The job's results can still be exported.`));
}
