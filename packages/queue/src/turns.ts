import type { Engine, Lane, Tier } from "@longline/core";
import { Queue } from "bullmq";
import { type Client, orUnavailable } from "./connection.ts";

/** A lane's claim on one worker slot. A lane has a turn for each request that it may run at once. */
export interface Turn {
  lane: Lane;
  /** Which of the lane's turns this is, from 0. An alarm only wakes the others. */
  slot: number | "alarm";
}

export interface Turns {
  /** Adding a turn that is already there does nothing. If that one is running, it gets one more go. */
  add(turns: Turn[]): Promise<void>;
  setAlarm(lane: Lane, delayMs: number): Promise<void>;
  close(): Promise<void>;
}

export const TIERS: Tier[] = ["scrape", "express", "bulk"];
export const QUEUE_PREFIX = "longline";

// The braces keep a queue's keys on one node of a Redis Cluster.
export const queueName = (engine: Engine, tier: Tier) => `{${engine}-${tier}}`;

// Alarms within one step share a BullMQ job.
const ALARM_STEP_MS = 100;
const TURNS_PER_CALL = 500;

export function createTurns(redis: Client, onError: (error: unknown) => void): Turns {
  const queues = new Map<string, Queue<Turn>>();

  function queueOf(name: string): Queue<Turn> {
    let queue = queues.get(name);
    if (!queue) {
      queue = new Queue<Turn>(name, {
        connection: redis,
        prefix: QUEUE_PREFIX,
        // Neither may depend on Redis being there at this moment: a failed start would be final.
        skipWaitingForReady: true,
        skipVersionCheck: true,
        skipMetasUpdate: true,
        defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
      });
      queue.on("error", onError);
      queues.set(name, queue);
    }
    return queue;
  }

  const idOf = ({ jobId, domain }: Lane, suffix: string | number) => `${jobId}/${domain}/${suffix}`;

  return {
    async add(turns) {
      for (const [name, ofQueue] of Map.groupBy(turns, ({ lane }) => queueName(lane.engine, lane.tier))) {
        for (let from = 0; from < ofQueue.length; from += TURNS_PER_CALL) {
          const jobs = ofQueue.slice(from, from + TURNS_PER_CALL).map((turn) => ({
            name: "turn",
            data: turn,
            opts: { deduplication: { id: idOf(turn.lane, turn.slot), keepLastIfActive: true } },
          }));
          await orUnavailable(queueOf(name).addBulk(jobs));
        }
      }
    },

    async setAlarm(lane, delayMs) {
      const ringAt = Math.ceil((Date.now() + delayMs) / ALARM_STEP_MS) * ALARM_STEP_MS;
      const options = { delay: Math.max(0, ringAt - Date.now()), deduplication: { id: idOf(lane, `at${ringAt}`) } };
      await orUnavailable(queueOf(queueName(lane.engine, lane.tier)).add("turn", { lane, slot: "alarm" }, options));
    },

    async close() {
      await Promise.all([...queues.values()].map((queue) => queue.close()));
    },
  };
}

/** Nothing reads BullMQ's event streams, and by default each would keep 10,000 entries. */
export async function shortenEventStreams(redis: Client, engine: Engine): Promise<void> {
  const metaKeys = TIERS.map((tier) => `${QUEUE_PREFIX}:${queueName(engine, tier)}:meta`);
  await Promise.all(metaKeys.map((key) => redis.hset(key, "opts.maxLenEvents", 10)));
}
