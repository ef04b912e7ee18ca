import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { createHttpClient } from "@longline/net";
import { createWebhookGuard, OUTBOX_CHANNEL, type Runtime } from "@longline/pipeline";
import type { LeasedEndpoint } from "@longline/store";
import { drain } from "./drain.ts";
import { createSender } from "./send.ts";

// Each has its own connections, so one that hangs holds up no other.
const MOST_ENDPOINTS = 256;
const POLL_MS = 1_000;
// Every commit to a job with a webhook signals, and one look serves many.
const LEAST_GAP_MS = 40;
const FAULT_REST_MS = 1_000;
// Of the grace period. Requests still unanswered after that are dropped, and sent again by another courier.
const FINISHING_SHARE = 0.25;

/** Leases the endpoints that have events due and drains each, until `stopping` is aborted. */
export async function dispatchWebhooks(
  runtime: Runtime<"jobs" | "results" | "webhooks" | "outbox">,
  stopping: AbortSignal,
  whileIdle: () => Promise<void>,
): Promise<void> {
  const { store, queue, settings, report } = runtime;
  const http = createHttpClient({ guard: createWebhookGuard(settings), userAgent: settings.userAgent });
  const leaving = new AbortController();
  setMaxListeners(0, leaving.signal);
  const deps = { runtime, send: createSender(runtime, http), stopping, leaving: leaving.signal };
  const held = new Map<LeasedEndpoint, Promise<void>>();

  let nudged = Promise.withResolvers<void>();
  const nudge = () => nudged.resolve();
  const stopListening = queue.signals.listen(OUTBOX_CHANNEL, nudge);
  stopping.addEventListener("abort", nudge);

  async function serve(endpoint: LeasedEndpoint): Promise<void> {
    const restMs = await drain(deps, endpoint).catch((error: unknown) => {
      report("delivering webhooks", error);
      return FAULT_REST_MS;
    });
    await store.outbox
      .releaseEndpoint(endpoint, restMs)
      .catch((error: unknown) => report("delivering webhooks", error));
    held.delete(endpoint);
    // Also at once for no rest, as a signal that came while it was leased found nothing to take.
    setTimeout(nudge, restMs).unref();
  }

  const heartbeat = setInterval(
    () => {
      if (held.size > 0)
        store.outbox.renewEndpoints([...held.keys()]).catch((error) => report("renewing leases", error));
    },
    (settings.leaseSeconds * 1_000) / 4,
  ).unref();

  while (!stopping.aborted) {
    nudged = Promise.withResolvers();
    try {
      for (const endpoint of await store.outbox.leaseEndpoints(MOST_ENDPOINTS - held.size))
        held.set(endpoint, serve(endpoint));
    } catch (error) {
      report("delivering webhooks", error);
    }
    const timer = setTimeout(nudge, POLL_MS);
    await sleep(LEAST_GAP_MS);
    await nudged.promise;
    clearTimeout(timer);
    await whileIdle();
  }

  const impatience = setTimeout(() => leaving.abort(), settings.shutdownSeconds * 1_000 * FINISHING_SHARE);
  await Promise.all(held.values());
  clearTimeout(impatience);
  clearInterval(heartbeat);
  stopListening();
  await http.close();
}
