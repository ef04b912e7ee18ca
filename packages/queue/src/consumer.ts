import { setTimeout as sleep } from "node:timers/promises";
import type { Engine } from "@longline/core";
import { DelayedError, type Job, Worker } from "bullmq";
import { type Client, connect, forEachNode } from "./connection.ts";
import {
  fromData,
  QUEUE_PREFIX,
  queueName,
  shortenEventStreams,
  TIERS,
  type Tier,
  type WakeUp,
  type WakeUpData,
} from "./wake-ups.ts";

export interface ConsumerOptions {
  engine: Engine;
  /** Resolves to false to leave the wake-up to another worker. It does not wait for the job's pages. */
  take(wakeUp: WakeUp): Promise<boolean>;
}

export interface Consumer {
  stop(): Promise<void>;
}

const AT_ONCE: Record<Tier, number> = { scrape: 32, express: 32, bulk: 1 };
const REST_MS = { short: 10, long: 250 };
const MOST_DECLINED = 100;
const CLOSE_WAIT_MS = 1_000;

export async function startConsumer(
  { engine, take }: ConsumerOptions,
  { redis, lockMs, onError }: { redis: Client; lockMs: number; onError: (error: unknown) => void },
): Promise<Consumer> {
  // On every connect, as a Redis that restarted has forgotten it.
  forEachNode(redis, (node) => node.on("ready", () => shortenEventStreams(redis, engine).catch(onError)));
  await connect(redis);

  // BullMQ reports each lock that it failed to renew, which also happens when a wake-up has just been taken.
  let lapsedLocks = 0;
  function onWorkerError(error: unknown): void {
    if (lapsedLocks > 0) lapsedLocks--;
    else onError(error);
  }

  // A worker goes quickly through the offers until it meets one again, as any of them may be for it.
  const declined = new Set<string | undefined>();
  function restAfterDeclining({ id, priority }: Job): Promise<void> {
    const hasSeenAll = declined.has(id) || Boolean(priority) || declined.size >= MOST_DECLINED;
    if (hasSeenAll) declined.clear();
    declined.add(id);
    return sleep(hasSeenAll ? REST_MS.long : REST_MS.short);
  }

  const workers = TIERS.map((tier) =>
    new Worker<WakeUpData>(
      queueName(engine, tier),
      async (job, token) => {
        if (await take(fromData(job.data))) return;
        // This sends it to the back of the queue, where other workers can take it while this one rests.
        await job.moveToDelayed(Date.now(), token);
        await restAfterDeclining(job);
        throw new DelayedError();
      },
      {
        connection: redis,
        prefix: QUEUE_PREFIX,
        concurrency: AT_ONCE[tier],
        lockDuration: lockMs,
        stalledInterval: Math.ceil(lockMs / 3),
        // A wake-up is never to blame for a dead worker. Pages keep that count.
        maxStalledCount: 1_000_000,
        runRetryDelay: 1_000,
        drainDelay: 10,
      },
    )
      .on("error", onWorkerError)
      .on("lockRenewalFailed", (ids) => {
        lapsedLocks += ids.length;
      }),
  );
  await Promise.all(workers.map((worker) => worker.waitUntilReady()));

  return {
    async stop() {
      const closed = Promise.all(workers.map((worker) => worker.close()));
      // While Redis is away, `close` never returns.
      await Promise.race([closed, sleep(CLOSE_WAIT_MS, undefined, { ref: false })]);
      redis.disconnect();
    },
  };
}
