import type { Job } from "@longline/core";
import type { Runtime } from "@longline/pipeline";
import type { Attempt, DueDelivery, LeasedEndpoint } from "@longline/store";
import { probeDelayMs, rejectionDelayMs } from "./backoff.ts";
import type { Send } from "./send.ts";

interface Deps {
  runtime: Runtime<"jobs" | "outbox">;
  send: Send;
  /** Aborted when no more requests should be started. */
  stopping: AbortSignal;
  /** Aborted when the requests in flight must be dropped. */
  signal: AbortSignal;
}

// After this long an endpoint is handed back, so that busy endpoints spread over the couriers.
const SLICE_MS = 10_000;
const ROUND_GROWTH = 4;
const ROUND_PER_CONNECTION = 8;

// What a receiver answers when the trouble is in the body.
const ABOUT_THE_BODY = new Set([400, 413, 415, 422]);

const isEventsFault = (delivery: DueDelivery, statusCode: number | null) =>
  delivery.othersAcceptedSince || (delivery.receiverWorks && ABOUT_THE_BODY.has(statusCode ?? 0));
const isEndpointsFault = ({ error, retryMs }: Attempt) => error !== null && retryMs === 0;

/**
 * Sends an endpoint's due events in rounds. The first round is one event, a probe, and rounds grow while all goes
 * well. Resolves to how long the endpoint should be left alone.
 */
export async function sendDueEvents(deps: Deps, leased: LeasedEndpoint): Promise<number> {
  const { store, settings, log } = deps.runtime;
  const giveUpAfterMs = settings.webhookRetryHours * 3_600_000;
  const endsAt = performance.now() + SLICE_MS;
  let endpoint = leased;

  for (let size = 1; !deps.stopping.aborted && performance.now() < endsAt; ) {
    const startedAt = performance.now();
    const due = await store.outbox.dueDeliveries(endpoint, size);
    const { attempts, retryAfterMs, fault } = await sendRound(deps, due);
    const succeeded = attempts.some(({ error }) => error === null);
    const failed = attempts.find(isEndpointsFault);
    const receiverError = succeeded ? null : (failed?.error ?? null);
    if (attempts.length > 0) await store.outbox.recordRound(endpoint, { attempts, receiverError, giveUpAfterMs });
    if (fault) throw fault.error;
    if (attempts.length === 0) break;

    const about = { receiver: new URL(due[0]?.url ?? "").origin, jobId: due[0]?.jobId };
    if (receiverError) {
      if (endpoint.failures === 0) log.warn({ ...about, reason: receiverError }, "webhook receiver is failing");
      // The time spent waiting for a receiver that hangs counts towards the pause.
      return Math.max(0, probeDelayMs(endpoint, retryAfterMs) - (retryAfterMs ? 0 : performance.now() - startedAt));
    }
    if (succeeded && endpoint.failures > 0) log.info(about, "webhook receiver is back");
    if (succeeded) endpoint = { ...leased, failures: 0, failingMs: 0 };
    size = failed || !succeeded ? 1 : Math.min(size * ROUND_GROWTH, settings.webhookConcurrency * ROUND_PER_CONNECTION);
  }
  return 0;
}

/** Stops starting attempts at the first sign that the endpoint is down, or of a fault on our side. */
async function sendRound({ runtime, send, stopping, signal }: Deps, due: DueDelivery[]) {
  const { store, settings, metrics } = runtime;
  const round = { attempts: [] as Attempt[], retryAfterMs: 0, fault: undefined as { error: unknown } | undefined };
  const jobs = new Map<string, Promise<Job | undefined>>();
  const waiting = [...due];

  async function attempt(delivery: DueDelivery): Promise<void> {
    if (!jobs.has(delivery.jobId)) jobs.set(delivery.jobId, store.jobs.readJob(delivery.jobId));
    const job = await jobs.get(delivery.jobId);
    if (!job) return;
    const { statusCode, error, retryAfterMs } = await send(delivery, job, signal);
    const retryMs = error !== null && isEventsFault(delivery, statusCode) ? rejectionDelayMs(delivery.rejections) : 0;
    const made = { delivery, statusCode, error, retryMs };
    round.attempts.push(made);
    round.retryAfterMs = Math.max(round.retryAfterMs, retryAfterMs);
    metrics.webhookAttempts.inc({ outcome: error === null ? "delivered" : "failed" });
    if (isEndpointsFault(made)) waiting.length = 0;
  }

  async function connection(): Promise<void> {
    for (let next = waiting.shift(); next && !stopping.aborted; next = waiting.shift()) {
      await attempt(next).catch((error: unknown) => {
        waiting.length = 0;
        if (!signal.aborted) round.fault = { error };
      });
    }
  }

  await Promise.all(Array.from({ length: Math.min(due.length, settings.webhookConcurrency) }, connection));
  return round;
}
