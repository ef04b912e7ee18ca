import { createGuard, createHttpClient } from "@longline/net";
import { type Runtime, startWorker, type Worker } from "@longline/pipeline";

/** The page pipeline, wired to plain HTTP. */
export async function startFetcher(runtime: Runtime): Promise<Worker> {
  const { settings, log } = runtime;
  const http = createHttpClient({ guard: createGuard(settings), userAgent: settings.userAgent });
  const worker = await startWorker(runtime, { http, concurrency: settings.fetcherConcurrency });
  log.info({ concurrency: settings.fetcherConcurrency }, "fetcher started");

  return {
    async stop() {
      await worker.stop();
      await http.close();
    },
  };
}
