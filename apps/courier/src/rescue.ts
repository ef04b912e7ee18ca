import { ENGINES } from "@longline/core";
import { RENDERER_HEARTBEAT_MS, RENDERER_SEEN_WITHIN_MS, wakeWorkers } from "@longline/pipeline";
import type { Chore } from "./chore.ts";

/** One rule repairs an expired lease, a lost wake-up and an emptied Redis: a job with work gets a worker. */
export const rescueJobs: Chore = {
  name: "rescuing jobs",
  everyMs: 3_000,
  async run(runtime) {
    const reports = await runtime.queue.workerReports.read();
    for (const engine of ENGINES) {
      const served = reports.flatMap((report) => (report.engine === engine ? Object.keys(report.jobs) : []));
      await wakeWorkers(runtime, await runtime.store.findReadyWork(engine, served));
    }
  },
};

/** When the last renderer is gone, its pages go back to the fetchers, who store what plain HTTP gives with a warning. */
export function createBrowserRescue(): Chore {
  let absentSince: number | undefined;
  return {
    name: "taking pages back from the browser",
    everyMs: 2_000,
    async run(runtime, stopping) {
      const { store } = runtime;
      // After an outage of Postgres every heartbeat is old, so a renderer first gets the time for its next one.
      const since = absentSince ?? performance.now();
      absentSince = undefined;
      if (await store.wasRendererSeen(2 * RENDERER_HEARTBEAT_MS)) return;
      absentSince = since;
      if (performance.now() - since < 1.2 * RENDERER_HEARTBEAT_MS) return;
      if (await store.wasRendererSeen(RENDERER_SEEN_WITHIN_MS)) return;

      for (const { jobId } of await store.findReadyWork("browser", [])) {
        while (!stopping.aborted) {
          const ready = await store.takeBackFromBrowser(jobId);
          if (ready.length === 0) break;
          await wakeWorkers(runtime, ready);
        }
      }
    },
  };
}
