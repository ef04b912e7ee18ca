import type { Api } from "../support/api.ts";
import { until } from "../support/wait.ts";

// Once in four years, so that only a test starts a check.
const RARELY = { cron: "7 3 29 2 *", timezone: "Europe/Oslo" };

export async function createMonitor(api: Api, fields: object): Promise<string> {
  const body = { name: "Prices", schedule: RARELY, ...fields };
  const answer = await api.post<{ data: { id: string } }>("/v2/monitor", body);
  if (answer.status !== 200) throw new Error(`Creating a monitor answered ${answer.status}: ${answer.text}`);
  return answer.body.data.id;
}

/** Runs a check to its end, and gives its id. */
export async function runCheck(api: Api, monitorId: string): Promise<string> {
  const { id } = (await api.post<{ id: string }>(`/v2/monitor/${monitorId}/run`, {})).body;
  const read = () => api.get<{ data: { finishedAt: string | null } }>(`/v2/monitor/${monitorId}/checks/${id}?limit=1`);
  await until("the check's end", async () => (await read()).body.data.finishedAt !== null);
  return id;
}
