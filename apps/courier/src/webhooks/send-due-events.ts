import type { Job } from "@longline/core";
import { createNotifier, type Runtime } from "@longline/pipeline";
import type { DueDelivery, LeasedEndpoint } from "@longline/store";
import { probeDelayMs } from "./backoff.ts";
import type { BatchMemory } from "./batch-memory.ts";
import { createEndpointHealth, GONE } from "./endpoint-health.ts";
import type { Send } from "./send.ts";

interface Deps {
  runtime: Runtime<"jobs" | "outbox">;
  send: Send;
  batchMemory: BatchMemory;
  /** Once this is true, no more requests are started. */
  shouldHandBack(): boolean;
  /** Aborted when the requests in flight must be dropped. */
  signal: AbortSignal;
}

// While requests are in flight, attempts are stored and new events are looked for at least this often.
const POLL_MS = 250;
// The pause after a read that found too few events, so that a trickle does not cost a read for each answer.
const SHORT_READ_PAUSE_MS = 20;
const MOST_READ_PER_CONNECTION = 8;

const aboutOf = ({ url, jobId }: DueDelivery) => ({ receiver: new URL(url).origin, jobId });
const webhookOf = ({ subscriptionId, hookId }: DueDelivery) => subscriptionId ?? hookId;

/**
 * Sends an endpoint's due events. Each answer starts the next request at once, so a slow answer holds up only its own
 * connection. Meanwhile this stores the attempts and reads ahead. Resolves to how long to leave the endpoint alone.
 */
export async function sendDueEvents(deps: Deps, leased: LeasedEndpoint): Promise<number> {
  const { runtime, send, batchMemory, shouldHandBack, signal } = deps;
  const { store, settings, metrics, log } = runtime;
  const concurrency = settings.webhookConcurrency;
  const giveUpAfterMs = settings.webhookRetryHours * 3_600_000;
  const health = createEndpointHealth(concurrency);
  const notifier = createNotifier();
  const jobs = new Map<string, Promise<Job | undefined>>();
  const inFlight = new Set<Promise<void>>();
  /** The ids of those that were read, and whose attempts are not stored yet. */
  const taken = new Set<string>();
  /** The webhooks that were answered with a 410, until their stop is stored. */
  const gone = new Set<string>();
  let waiting: DueDelivery[] = [];
  let endpoint = leased;
  let fault: { error: unknown } | undefined;

  const isEnding = () => fault !== undefined || shouldHandBack();

  const fits = ({ isBatch }: DueDelivery) => !isBatch || batchMemory.hasRoom(leased.key);

  function dropGone(): void {
    for (const delivery of waiting) if (gone.has(webhookOf(delivery))) taken.delete(delivery.id);
    waiting = waiting.filter((delivery) => !gone.has(webhookOf(delivery)));
  }

  async function attempt(delivery: DueDelivery, onSize: (bytes: number) => void): Promise<void> {
    const startedAtMs = performance.now();
    if (!jobs.has(delivery.jobId)) jobs.set(delivery.jobId, store.jobs.readJob(delivery.jobId));
    const job = await jobs.get(delivery.jobId);
    if (!job) return health.onSkipped();
    const reply = await send(delivery, job, signal, onSize);
    metrics.webhookAttempts.inc({ outcome: reply.error === null ? "delivered" : "failed" });
    health.onReply(delivery, reply, startedAtMs);
    if (reply.statusCode !== GONE) return;
    gone.add(webhookOf(delivery));
    dropGone();
  }

  function startMore(): void {
    while (waiting[0] && fits(waiting[0]) && inFlight.size < concurrency && health.mayStart() && !isEnding()) {
      health.onStart();
      const delivery = waiting.shift() as DueDelivery;
      const memory = delivery.isBatch ? batchMemory.reserve(leased.key) : undefined;
      const done = attempt(delivery, (bytes) => {
        memory?.resize(bytes);
        startMore();
      })
        .catch((error: unknown) => {
          fault ??= { error };
        })
        .then(() => {
          memory?.resize(0);
          inFlight.delete(done);
          startMore();
          if (waiting.length < concurrency || inFlight.size === 0) notifier.notify();
        });
      inFlight.add(done);
    }
  }

  /** Resolves to their number. */
  async function storeAttempts(): Promise<number> {
    const attempts = health.takeJudged();
    if (attempts.length === 0) return 0;
    await store.outbox.recordAttempts(endpoint, { attempts, receiverError: null, giveUpAfterMs });
    for (const { delivery, statusCode, error } of attempts) {
      if (statusCode === GONE) {
        await store.outbox.stopHook(delivery);
        gone.delete(webhookOf(delivery));
        log.warn(aboutOf(delivery), "webhook receiver is gone");
      }
      taken.delete(delivery.id);
      if (error !== null || endpoint.failures === 0) continue;
      log.info(aboutOf(delivery), "webhook receiver is back");
      endpoint = { ...endpoint, failures: 0, failingMs: 0 };
    }
    return attempts.length;
  }

  /** Reads about twice what was last answered: enough for a quick receiver, and little ahead of a new job's events. */
  async function readAhead(answered: number): Promise<void> {
    const isWanted = health.isWorking() ? waiting.length < concurrency : health.mayStart() && waiting.length === 0;
    if (!isWanted || isEnding()) return;
    const plenty = Math.min(Math.max(2 * answered, concurrency), MOST_READ_PER_CONNECTION * concurrency);
    const count = health.isWorking() ? plenty : 1;
    const due = await store.outbox.dueDeliveries(endpoint, { count, has: [...taken] });
    jobs.clear();
    for (const delivery of due) taken.add(delivery.id);
    waiting.push(...due);
    dropGone();
    startMore();
    if (due.length < count && inFlight.size > 0)
      await new Promise((resolve) => setTimeout(resolve, SHORT_READ_PAUSE_MS));
  }

  async function backOffIfDown(): Promise<number> {
    const [first] = health.unexplained;
    if (!first) return 0;
    const { delivery, error: receiverError } = first.attempt;
    const attempts = health.unexplained.map(({ attempt }) => attempt);
    await store.outbox.recordAttempts(endpoint, { attempts, receiverError, giveUpAfterMs });
    if (endpoint.failures === 0)
      log.warn({ ...aboutOf(delivery), reason: receiverError }, "webhook receiver is failing");
    const retryAfterMs = Math.max(...health.unexplained.map((failure) => failure.retryAfterMs));
    // The time spent waiting for a receiver that hangs counts towards the pause.
    return Math.max(
      0,
      probeDelayMs(endpoint, retryAfterMs) - (retryAfterMs ? 0 : performance.now() - first.startedAtMs),
    );
  }

  try {
    do {
      await readAhead(await storeAttempts());
      if (inFlight.size > 0) await notifier.wait(POLL_MS);
    } while (inFlight.size > 0 || health.hasJudged());
  } catch (error) {
    fault ??= { error };
    await Promise.all(inFlight);
    throw error;
  }
  const delayMs = await backOffIfDown();
  if (fault) throw fault.error;
  return delayMs;
}
