import { createGuard, createHttpClient } from "@longline/net";
import { type Runtime, startTasks, startWorker, type Worker } from "@longline/pipeline";

/** The page pipeline, wired to plain HTTP, and beside it the tasks: model calls, comparisons and monitors' checks. */
export async function startFetcher(runtime: Runtime): Promise<Worker> {
  const { settings, log } = runtime;
  const http = createHttpClient({ guard: createGuard(settings), userAgent: settings.userAgent });
  const worker = await startWorker(runtime, { http, concurrency: settings.fetcherConcurrency });
  const tasks = startTasks(runtime);
  log.info({ concurrency: settings.fetcherConcurrency }, "fetcher started");

  return {
    async stop() {
      await Promise.all([worker.stop(), tasks.stop()]);
      await http.close();
    },
  };
}
