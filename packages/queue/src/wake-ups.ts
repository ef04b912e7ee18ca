import type { Engine } from "@longline/core";
import { type JobsOptions, Queue } from "bullmq";
import { type Client, orUnavailable } from "./connection.ts";

/**
 * The queue that a wake-up waits in. Any worker takes those of `scrape` and `express` at once, so that its scheduler
 * sees every newcomer. `bulk` has the jobs that want another worker, and only one with room takes them.
 */
export type Tier = "scrape" | "express" | "bulk";

/** The BullMQ job that tells a worker that one of Longline's jobs has pages to start. */
export interface WakeUp {
  jobId: string;
  /** Processes of format 1 leave it out. */
  teamId: string | undefined;
  engine: Engine;
  tier: Tier;
  /** One domain that has such pages. */
  domain: string;
  /** About how many requests could start at once. */
  requests: number;
  /** Its team has a flood of them, so it waits behind all others, and is left out if many such wait already. */
  isOneOfMany?: boolean;
}

/** The shape is that of format 1, so that its processes and these can take each other's during a rolling upgrade. */
export interface WakeUpData extends Partial<Pick<WakeUp, "teamId" | "requests">> {
  lane: Pick<WakeUp, "jobId" | "domain" | "engine" | "tier">;
  slot: 0;
}

const toData = ({ jobId, domain, engine, tier, teamId, requests }: WakeUp): WakeUpData => ({
  lane: { jobId, domain, engine, tier },
  slot: 0,
  teamId,
  requests,
});
export const fromData = ({ lane, teamId, requests = 1 }: WakeUpData): WakeUp => ({ ...lane, teamId, requests });

export interface WakeUps {
  /** A job has at most one waiting in each queue. */
  add(wakeUps: WakeUp[]): Promise<void>;
  close(): Promise<void>;
}

export const TIERS: Tier[] = ["scrape", "express", "bulk"];
export const QUEUE_PREFIX = "longline";

// The braces keep a queue's keys on one node of a Redis Cluster.
export const queueName = (engine: Engine, tier: Tier) => `{${engine}-${tier}}`;

const WAKE_UPS_PER_CALL = 500;
const MOST_OF_FLOODS = 200;

function optionsFor({ jobId, isOneOfMany }: WakeUp): JobsOptions {
  // In BullMQ, a job with any priority comes after all that have none.
  if (isOneOfMany) return { priority: 1, deduplication: { id: `${jobId}/flood` } };
  // One that a worker is just taking may have come too early for these pages.
  return { deduplication: { id: jobId, keepLastIfActive: true } };
}

export function createWakeUps(redis: Client, onError: (error: unknown) => void): WakeUps {
  const queues = new Map<string, Queue<WakeUpData>>();

  function queueOf(name: string): Queue<WakeUpData> {
    let queue = queues.get(name);
    if (!queue) {
      queue = new Queue<WakeUpData>(name, {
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

  async function withoutSurplus(name: string, wakeUps: WakeUp[]): Promise<WakeUp[]> {
    if (!wakeUps.some((wakeUp) => wakeUp.isOneOfMany)) return wakeUps;
    const waiting = await orUnavailable(redis.zcard(`${QUEUE_PREFIX}:${name}:prioritized`));
    return waiting < MOST_OF_FLOODS ? wakeUps : wakeUps.filter((wakeUp) => !wakeUp.isOneOfMany);
  }

  return {
    async add(wakeUps) {
      for (const [name, all] of Map.groupBy(wakeUps, ({ engine, tier }) => queueName(engine, tier))) {
        const ofQueue = await withoutSurplus(name, all);
        for (let from = 0; from < ofQueue.length; from += WAKE_UPS_PER_CALL) {
          const jobs = ofQueue.slice(from, from + WAKE_UPS_PER_CALL).map((wakeUp) => ({
            name: "wake-up",
            data: toData(wakeUp),
            opts: optionsFor(wakeUp),
          }));
          await orUnavailable(queueOf(name).addBulk(jobs));
        }
      }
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
