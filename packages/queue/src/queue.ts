import type { EventEmitter } from "node:events";
import type { Engine, FaultCause } from "@longline/core";
import { type Buckets, createBuckets } from "./buckets.ts";
import { type Claims, createClaims } from "./claims.ts";
import { createClients } from "./clients.ts";
import { connect } from "./connection.ts";
import { type Consumer, type ConsumerOptions, startConsumer } from "./consumer.ts";
import { createHints, type Hints } from "./hints.ts";
import { createKeys, SHARED_PREFIX } from "./keys.ts";
import { holdPrefix } from "./prefix-holder.ts";
import { type CountRequest, createRateWindows } from "./rate-windows.ts";
import { readRedisUrl } from "./redis-url.ts";
import { isRefusal, type OnError, replyCodeOf } from "./replies.ts";
import { assertRights } from "./rights.ts";
import { createSignals, type Signals } from "./signals.ts";
import { createTallies, type Tallies } from "./tallies.ts";
import { createTroubledDomains, type TroubledDomains } from "./troubled-domains.ts";
import { countWakeUps, type IsServed, type WakeUpCount } from "./wake-up-counts.ts";
import { createWakeUps, type WakeUps } from "./wake-ups.ts";
import { createWorkerReports, type WorkerReports } from "./worker-reports.ts";
import { findFault } from "./write-check.ts";

/** All that Longline keeps in Redis. Any of it may vanish; calls throw `unavailable` while Redis is away. */
export interface Queue {
  wakeUps: WakeUps;
  countWakeUps(engine: Engine, isServed: IsServed): Promise<WakeUpCount>;
  workerReports: WorkerReports;
  bucket: Buckets;
  troubledDomains: TroubledDomains["list"];
  signals: Signals;
  hints: Hints;
  tallies: Tallies;
  claims: Claims;
  countRequest: CountRequest;
  consume(options: ConsumerOptions): Promise<Consumer>;
  prefix: {
    get(): string;
    /** Moves every key, channel and consumer of this process. Nothing is carried over. */
    change(prefix: string): void;
    /** Marks the prefix as `holder`'s for `ms` more. False if it is somebody else's. */
    hold(holder: string, ms: number): Promise<boolean>;
  };
  /** Why Redis takes no work, or undefined if it does. It never throws. */
  findFault(): Promise<FaultCause<"redis"> | undefined>;
  close(): Promise<void>;
}

interface QueueOptions {
  url: string;
  /** Starts the name of every key and channel. */
  prefix?: string;
  /** How long a dead worker keeps its jobs and slots. */
  leaseMs: number;
  /** Opens even if Redis does not answer, and connects when it does. A refused login or missing rights still throw. */
  mayBeAway?: boolean;
  onError: OnError;
}

export async function openQueue(options: QueueOptions): Promise<Queue> {
  const { url, prefix = SHARED_PREFIX, leaseMs, mayBeAway, onError } = options;
  const keys = createKeys(prefix);
  const clients = createClients(readRedisUrl(url), keys, onError);
  const { main: redis, subscriber } = clients;
  const { signals, check: checkChannels } = createSignals(redis, subscriber, keys, onError);
  const checkRights = () => assertRights(redis, keys).then(checkChannels);

  try {
    await connect(redis, mayBeAway ? onError : undefined);
    // Redis has answered, or need not. If it is a cluster with a node away, the next try finds another.
    const listening = connect(subscriber, () => {});
    if (redis.status === "ready") await listening;
    else listening.catch(onError);
    await checkRights().catch((error: unknown) => {
      // A server that answers is only loading its data, or waiting for its primary.
      if (isRefusal(error) || !(mayBeAway || replyCodeOf(error))) throw error;
      (redis as EventEmitter).once("ready", () => checkRights().catch(onError));
    });
  } catch (error) {
    clients.close();
    throw error;
  }
  const wakeUps = createWakeUps(redis, keys, onError);
  const troubled = createTroubledDomains(redis, keys);

  return {
    wakeUps,
    countWakeUps: (engine, isServed) => countWakeUps(redis, keys, engine, isServed),
    workerReports: createWorkerReports(redis, keys, leaseMs),
    bucket: createBuckets(redis, keys, leaseMs, troubled),
    troubledDomains: troubled.list,
    signals,
    hints: createHints(redis, keys),
    tallies: createTallies(redis, keys),
    claims: createClaims(redis, keys, leaseMs),
    countRequest: createRateWindows(redis, keys),
    consume: (consumer) => startConsumer(consumer, { redis: clients.createWaiting(), keys, lockMs: leaseMs, onError }),
    prefix: {
      get: () => keys.prefix,
      change: keys.change,
      hold: (holder, ms) => holdPrefix(redis, keys, holder, ms),
    },
    findFault: () => findFault(redis, keys),
    async close() {
      await wakeUps.close();
      clients.close();
    },
  };
}
