import { ENGINES } from "@longline/core";
import {
  RENDERER_HEARTBEAT_MS,
  RENDERER_SEEN_WITHIN_MS,
  type Runtime,
  stopJob,
  TASKS_CHANNEL,
  wakeWorkers,
} from "@longline/pipeline";
import type { Routine } from "./routine.ts";

const DEADLINE_GRACE_MS = 5_000;

/** The routines that keep every job moving, whatever process or signal was lost. */
export function recoveryRoutines(runtime: Runtime<"jobs" | "recovery" | "cluster">): Routine[] {
  const { store, queue } = runtime;
  return [
    { name: "rescuing jobs", everyMs: 3_000, run: () => wakeForUnservedJobs(runtime) },
    { name: "taking pages back from the browser", everyMs: 2_000, run: createBrowserFallback(runtime) },
    {
      name: "rescuing tasks",
      everyMs: 1_000,
      async run() {
        if (await store.recovery.hasDueTasks()) queue.signals.send(TASKS_CHANNEL);
      },
    },
    {
      name: "ending overdue jobs",
      everyMs: 5_000,
      async run() {
        for (const jobId of await store.recovery.overdueJobs(DEADLINE_GRACE_MS)) {
          await stopJob(runtime, jobId, { code: "timeout", message: "The job did not end within its timeout." });
        }
      },
    },
    // For a budget that was lowered, and for a worker that died just after the charge that made credits low.
    { name: "announcing low credits", everyMs: 60_000, run: () => store.recovery.announceLowCredits() },
  ];
}

/** One rule repairs an expired lease, a lost wake-up and an emptied Redis: a job with work gets a worker. */
async function wakeForUnservedJobs(runtime: Runtime<"recovery">): Promise<void> {
  const reports = await runtime.queue.workerReports.read();
  for (const engine of ENGINES) {
    const served = reports.flatMap((report) => (report.engine === engine ? Object.keys(report.jobs) : []));
    await wakeWorkers(runtime, await runtime.store.recovery.findReadyWork(engine, served));
  }
}

/** When the last renderer is gone, its pages go back to the fetchers, who store what plain HTTP gives with a warning. */
function createBrowserFallback(runtime: Runtime<"recovery" | "cluster">): Routine["run"] {
  const { recovery, cluster } = runtime.store;
  let absentSince: number | undefined;
  return async (stopping) => {
    // After an outage of Postgres every heartbeat is old, so give renderers the time to send their next one.
    const since = absentSince ?? performance.now();
    absentSince = undefined;
    if (await cluster.wasRendererSeen(2 * RENDERER_HEARTBEAT_MS)) return;
    absentSince = since;
    if (performance.now() - since < 1.2 * RENDERER_HEARTBEAT_MS) return;
    if (await cluster.wasRendererSeen(RENDERER_SEEN_WITHIN_MS)) return;

    for (const { jobId } of await recovery.findReadyWork("browser", [])) {
      while (!stopping.aborted) {
        const ready = await recovery.takeBackFromBrowser(jobId);
        if (ready.length === 0) break;
        await wakeWorkers(runtime, ready);
      }
    }
  };
}
