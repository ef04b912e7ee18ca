import { setTimeout as sleep } from "node:timers/promises";
import type { Engine } from "@longline/core";
import { DelayedError, Worker } from "bullmq";
import { type Client, connect, forEachNode } from "./connection.ts";
import { QUEUE_PREFIX, queueName, shortenEventStreams, TIERS, type Turn } from "./turns.ts";

/** Resolves to the wait before the turn comes round again, or to null when it is over. */
export type TakeTurn = (turn: Turn) => Promise<number | null>;

export interface ConsumerOptions {
  engine: Engine;
  /** Turns at once, for each tier. */
  concurrency: number;
  take: TakeTurn;
}

export interface Consumer {
  /** Takes no more turns, and resolves when those in hand are over. */
  stop(): Promise<void>;
}

const CLOSE_WAIT_MS = 1_000;

export async function startConsumer(
  { engine, concurrency, take }: ConsumerOptions,
  { redis, lockMs, onError }: { redis: Client; lockMs: number; onError: (error: unknown) => void },
): Promise<Consumer> {
  // On every connect, as a Redis that restarted has forgotten it.
  forEachNode(redis, (node) => node.on("ready", () => shortenEventStreams(redis, engine).catch(onError)));
  await connect(redis);

  const running = new Set<Promise<unknown>>();
  // BullMQ reports each lock that it failed to renew, which also happens when a turn has just ended. Leases guard
  // the pages either way.
  let lapsedLocks = 0;
  function onWorkerError(error: unknown): void {
    if (lapsedLocks > 0) lapsedLocks--;
    else onError(error);
  }
  const workers = TIERS.map((tier) =>
    new Worker<Turn>(
      queueName(engine, tier),
      async (job, token) => {
        const taking = take(job.data);
        running.add(taking);
        const waitMs = await taking.finally(() => running.delete(taking));
        if (waitMs === null) return;
        await job.moveToDelayed(Date.now() + waitMs, token);
        throw new DelayedError();
      },
      {
        connection: redis,
        prefix: QUEUE_PREFIX,
        concurrency,
        lockDuration: lockMs,
        stalledInterval: Math.ceil(lockMs / 3),
        // A turn is never to blame for a dead worker. Pages keep that count.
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
      while (running.size > 0) await Promise.allSettled(running);
      // While Redis is away, `close` never returns.
      await Promise.race([closed, sleep(CLOSE_WAIT_MS, undefined, { ref: false })]);
      redis.disconnect();
    },
  };
}
