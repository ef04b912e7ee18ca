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
const PAUSE_MS = { short: 10, long: 250 };
const MOST_DECLINED = 100;
const CLOSE_WAIT_MS = 1_000;

export async function startConsumer(
  { engine, take }: ConsumerOptions,
  { redis, lockMs, onError }: { redis: Client; lockMs: number; onError: (error: unknown) => void },
): Promise<Consumer> {
  // Do it on every connect, as a restarted Redis has lost the setting.
  forEachNode(redis, (node) => node.on("ready", () => shortenEventStreams(redis, engine).catch(onError)));
  await connect(redis);

  // BullMQ reports each lock that it failed to renew, which also happens when a wake-up has just been taken.
  let lapsedLocks = 0;
  function onWorkerError(error: unknown): void {
    if (lapsedLocks > 0) lapsedLocks--;
    else onError(error);
  }

  // Any waiting offer may suit this worker, so it pauses for long only once it meets an offer that it has declined.
  const declined = new Set<string | undefined>();
  function pauseAfterDeclining({ id, priority }: Job): Promise<void> {
    const hasSeenAll = declined.has(id) || Boolean(priority) || declined.size >= MOST_DECLINED;
    if (hasSeenAll) declined.clear();
    declined.add(id);
    return sleep(hasSeenAll ? PAUSE_MS.long : PAUSE_MS.short);
  }

  const workers = TIERS.map((tier) =>
    new Worker<WakeUpData>(
      queueName(engine, tier),
      async (job, token) => {
        if (await take(fromData(job.data))) return;
        // This sends it to the back of the queue, where other workers can take it while this one pauses.
        await job.moveToDelayed(Date.now(), token);
        await pauseAfterDeclining(job);
        throw new DelayedError();
      },
      {
        connection: redis,
        prefix: QUEUE_PREFIX,
        concurrency: AT_ONCE[tier],
        lockDuration: lockMs,
        stalledInterval: Math.ceil(lockMs / 3),
        // BullMQ must never fail a wake-up because its worker died. Crashes are counted on pages.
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
