import type { Engine } from "@longline/core";
import { type Buckets, createBuckets } from "./buckets.ts";
import { type Claims, createClaims } from "./claims.ts";
import {
  connect,
  createClient,
  FAIL_FAST,
  openSubscriber,
  orUnavailable,
  unavailable,
  WAIT_FOR_REDIS,
} from "./connection.ts";
import { type Consumer, type ConsumerOptions, startConsumer } from "./consumer.ts";
import { createHints, type Hints } from "./hints.ts";
import { type CountRequest, createRateWindows } from "./rate-windows.ts";
import { createSignals, type Signals } from "./signals.ts";
import { createTroubledDomains, type TroubledDomains } from "./troubled-domains.ts";
import { countWakeUps, type IsServed, type WakeUpCount } from "./wake-up-counts.ts";
import { createWakeUps, type WakeUps } from "./wake-ups.ts";
import { createWorkerReports, type WorkerReports } from "./worker-reports.ts";

/** All that Longline keeps in Redis. Any of it may vanish; calls throw `unavailable` while Redis is away. */
export interface Queue {
  wakeUps: WakeUps;
  countWakeUps(engine: Engine, isServed: IsServed): Promise<WakeUpCount>;
  workerReports: WorkerReports;
  bucket: Buckets;
  troubledDomains: TroubledDomains["list"];
  signals: Signals;
  hints: Hints;
  claims: Claims;
  countRequest: CountRequest;
  consume(options: ConsumerOptions): Promise<Consumer>;
  /** Throws when the connection is known to be down. It costs no round trip. */
  assertConnected(): void;
  ping(): Promise<void>;
  close(): Promise<void>;
}

interface QueueOptions {
  url: string;
  /** How long a dead worker keeps its jobs and slots. */
  leaseMs: number;
  onError(error: unknown): void;
}

/** Throws the reason if Redis does not answer. */
export async function pingRedis(url: string): Promise<void> {
  const redis = createClient(url, FAIL_FAST, () => {});
  await connect(redis);
  await orUnavailable(redis.ping()).finally(() => redis.disconnect());
}

export async function openQueue({ url, leaseMs, onError }: QueueOptions): Promise<Queue> {
  const redis = createClient(url, FAIL_FAST, onError);
  await connect(redis);
  const subscriber = await openSubscriber(url, redis, onError).catch((error: unknown) => {
    redis.disconnect();
    throw error;
  });
  const wakeUps = createWakeUps(redis, onError);
  const troubled = createTroubledDomains(redis);

  return {
    wakeUps,
    countWakeUps: (engine, isServed) => countWakeUps(redis, engine, isServed),
    workerReports: createWorkerReports(redis, leaseMs),
    bucket: createBuckets(redis, leaseMs, troubled),
    troubledDomains: troubled.list,
    signals: createSignals(redis, subscriber),
    hints: createHints(redis),
    claims: createClaims(redis, leaseMs),
    countRequest: createRateWindows(redis),
    consume: (options) =>
      startConsumer(options, { redis: createClient(url, WAIT_FOR_REDIS, onError), lockMs: leaseMs, onError }),
    assertConnected() {
      if (redis.status !== "ready") throw unavailable("the connection is down");
    },
    ping: async () => void (await orUnavailable(redis.ping())),
    async close() {
      await wakeUps.close();
      subscriber.disconnect();
      redis.disconnect();
    },
  };
}
