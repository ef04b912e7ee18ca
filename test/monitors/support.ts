import { until } from "../support/wait.ts";

/** Comes once in four years, so only a test's own runs make checks. */
export const RARELY = { cron: "7 7 29 2 *" };

export const finished = (client, monitorId, checkId) =>
  until("the check to end", () =>
    client.getMonitorCheck(monitorId, checkId).then((check) => check.finishedAt && check),
  );

/** A monitor, and a way to run it and see each page's status by its path. */
export async function watch(client, targets, fields = {}) {
  const monitor = await client.createMonitor({ name: "A watch", schedule: RARELY, targets, ...fields });
  async function check() {
    const done = await finished(client, monitor.id, (await client.runMonitor(monitor.id)).id);
    return {
      ...done,
      byPath: Object.fromEntries(done.pages.map(({ url, status }) => [new URL(url).pathname, status])),
    };
  }
  return { ...monitor, check };
}
