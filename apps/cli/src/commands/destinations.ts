import { runningApi } from "../client/connect.ts";
import type { Invocation } from "../command-line/command.ts";
import { asJsonLine, print } from "../output.ts";
import { table } from "../table.ts";

export async function list(invocation: Invocation): Promise<void> {
  const api = await runningApi(invocation);
  await api.jobs.requireCurrent('"destinations"');
  const all = await api.destinations();
  if (invocation.flags.has("json")) return print(asJsonLine(all));
  await print(table(all, { NAME: (one) => one.name, FORMAT: (one) => one.format }));
}
