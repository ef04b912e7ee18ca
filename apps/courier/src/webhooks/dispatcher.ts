import { setMaxListeners } from "node:events";
import { createHttpClient } from "@longline/net";
import { createWebhookGuard, OUTBOX_CHANNEL, type Runtime, type Stoppable, startLeasedWork } from "@longline/pipeline";
import type { LeasedEndpoint } from "@longline/store";
import { createBatchMemory } from "./batch-memory.ts";
import { createSender } from "./send.ts";
import { sendDueEvents } from "./send-due-events.ts";

// Each endpoint has its own connections, so one that hangs holds up no other.
const MOST_ENDPOINTS = 256;
// An endpoint is handed back now and then, so that busy ones spread over the couriers. That waits for its slowest
// answer, so it is done seldom unless this courier has many endpoints.
const KEPT_MS = { usually: 60_000, whenCrowded: 10_000 };
const CROWDED_ENDPOINTS = 16;
const MOST_BATCH_BYTES_IN_FLIGHT = 64 * 2 ** 20;

/** Leases the endpoints that have events due, and sends each its events. None is started once `stopping` is aborted. */
export function startWebhooks(
  runtime: Runtime<"jobs" | "results" | "webhooks" | "outbox">,
  { stopping, whileIdle }: { stopping: AbortSignal; whileIdle(): Promise<void> },
): Stoppable {
  const { store, settings } = runtime;
  const http = createHttpClient({ guard: createWebhookGuard(settings), userAgent: settings.userAgent });
  const send = createSender(runtime, http);
  const batchMemory = createBatchMemory(MOST_BATCH_BYTES_IN_FLIGHT);
  let endpoints = 0;

  const worker = startLeasedWork<LeasedEndpoint>(runtime, {
    activity: "delivering webhooks",
    mostAtOnce: MOST_ENDPOINTS,
    channel: OUTBOX_CHANNEL,
    leastGapMs: 40,
    pollMs: 1_000,
    beforeTake: whileIdle,
    take: (count) => store.outbox.leaseEndpoints(count),
    // An endpoint whose lease was lost gets an event twice at worst, so its work goes on.
    renew: (endpoints) => store.outbox.renewEndpoints(endpoints).then(() => []),
    async run(endpoint, signal) {
      setMaxListeners(0, signal);
      const takenAt = performance.now();
      const keptMs = () => (endpoints > CROWDED_ENDPOINTS ? KEPT_MS.whenCrowded : KEPT_MS.usually);
      const shouldHandBack = () => stopping.aborted || performance.now() - takenAt > keptMs();
      endpoints++;
      try {
        return { delayMs: await sendDueEvents({ runtime, send, batchMemory, shouldHandBack, signal }, endpoint) };
      } finally {
        endpoints--;
      }
    },
    handBack: (endpoint, { delayMs }) => store.outbox.releaseEndpoint(endpoint, delayMs),
  });
  return { stop: () => worker.stop().then(() => http.close()) };
}
