import type { Engine } from "@longline/core";
import { type Client, orUnavailable } from "./connection.ts";
import { QUEUE_PREFIX, queueName, TIERS } from "./turns.ts";

export interface TurnCount {
  engine: Engine;
  /** Waiting for a worker, or in a worker's hands. */
  runnable: number;
  delayed: number;
  /** Since the turn that is next in line was added or last began. */
  oldestSeconds: number;
}

const ENGINES: Engine[] = ["http", "browser"];
// BullMQ scores a delayed job with its due time, shifted left by 12 bits.
const SCORE_PER_MS = 0x1000;
// Only a worker moves a turn out of the delayed set. One that is this overdue waits for a worker, not for a bucket.
const OVERDUE_MS = 5_000;

async function countQueue(redis: Client, name: string) {
  const key = (suffix: string) => `${QUEUE_PREFIX}:${name}:${suffix}`;
  const overdueScore = (Date.now() - OVERDUE_MS) * SCORE_PER_MS;
  const [waiting, active, overdue, delayed, nextWaiting, [nextOverdue]] = await Promise.all([
    redis.llen(key("wait")),
    redis.llen(key("active")),
    redis.zcount(key("delayed"), "-inf", overdueScore),
    redis.zcount(key("delayed"), `(${overdueScore}`, "+inf"),
    redis.lindex(key("wait"), -1),
    redis.zrangebyscore(key("delayed"), "-inf", overdueScore, "LIMIT", 0, 1),
  ]);
  const next = nextWaiting ?? nextOverdue;
  const [began, added] = next ? await redis.hmget(key(next), "processedOn", "timestamp") : [];
  const since = began ?? added;
  return { runnable: waiting + active + overdue, delayed, ageMs: since ? Date.now() - Number(since) : 0 };
}

async function countEngine(redis: Client, engine: Engine): Promise<TurnCount> {
  const queues = await Promise.all(TIERS.map((tier) => countQueue(redis, queueName(engine, tier))));
  return {
    engine,
    runnable: queues.reduce((sum, { runnable }) => sum + runnable, 0),
    delayed: queues.reduce((sum, { delayed }) => sum + delayed, 0),
    oldestSeconds: Math.max(0, ...queues.map(({ ageMs }) => ageMs)) / 1_000,
  };
}

/** Its cost does not grow with the queues. */
export function countTurns(redis: Client): Promise<TurnCount[]> {
  return orUnavailable(Promise.all(ENGINES.map((engine) => countEngine(redis, engine))));
}
