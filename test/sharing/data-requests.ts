import type { Api } from "../support/api.ts";
import { until } from "../support/wait.ts";

export const extractOf = (url: string) => ({ urls: [url], prompt: "The limit" });
const monitorOf = (url: string) => ({
  name: "own",
  schedule: { cron: "7 7 29 2 *" },
  targets: [{ id: "same", type: "scrape", urls: [url] }],
});
export const createMonitor = async (api: Api, url: string) =>
  (await api.post("/v2/monitor", monitorOf(url))).body.data.id;

export async function runCheck(api: Api, id: string, headers = {}) {
  const path = `/v2/monitor/${id}/checks/${(await api.post(`/v2/monitor/${id}/run`, {}, headers)).body.id}`;
  return until("the check to end", () => api.get(path).then(({ body }) => body.data.finishedAt && body.data));
}
