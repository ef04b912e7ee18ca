import type { Redis } from "ioredis";
import { ADMIT, KEEP_SEAT, LEAVE, PAUSE, RESERVE, SPACE } from "./bucket-scripts.ts";
import { orUnavailable } from "./connection.ts";

export interface BucketLimits {
  /** Requests a second, with one second's worth as the burst. 0 is unlimited. */
  rps: number;
  concurrency: number;
}

export type Admission =
  | { admitted: true; tokensLeft: number }
  /** `paused` when the site itself asked for the wait. */
  | { admitted: false; waitMs: number; paused: boolean };

/** One limit that the whole cluster shares. Each call is a single atomic script. */
export interface Bucket {
  /**
   * Takes a token, and a seat unless `holder` has one. A refusal costs the seat and gives a place in
   * line, unless the wait is beyond `patienceMs`. Urgent holders have a line of their own, served first.
   */
  admit(holder: string, options: { urgent: boolean; patienceMs: number }): Promise<Admission>;
  /** Resolves to how long a holder that is `returning` should let others go first. */
  leave(holder: string, options: { tokenUnused: boolean; returning: boolean }): Promise<number>;
  keepSeat(holder: string): Promise<void>;
  /** Resolves to the wait for one more token, which is booked if that is within `patienceMs`. */
  reserve(patienceMs: number): Promise<number>;
  /** The same for a moment at least `gapMs` from the last one booked. */
  space(gapMs: number, patienceMs: number): Promise<number>;
  pause(ms: number): Promise<void>;
}

export type Buckets = (name: string, limits: BucketLimits) => Bucket;

type Script = (...keysAndArguments: (string | number)[]) => Promise<unknown>;

export function createBuckets(redis: Redis, seatMs: number): Buckets {
  function define(name: string, lua: string): Script {
    redis.defineCommand(name, { numberOfKeys: 2, lua });
    const command = Reflect.get(redis, name) as Script;
    return (...all) => orUnavailable(command.apply(redis, all));
  }
  const admit = define("bucketAdmit", ADMIT);
  const leave = define("bucketLeave", LEAVE);
  const keepSeat = define("bucketKeepSeat", KEEP_SEAT);
  const reserve = define("bucketReserve", RESERVE);
  const space = define("bucketSpace", SPACE);
  const pause = define("bucketPause", PAUSE);

  return (name, { rps, concurrency }) => {
    // The braces keep both keys on one node of a Redis Cluster.
    const keys = [`longline:bucket:{${name}}`, `longline:seats:{${name}}`];
    const rate = [rps > 0 ? 1_000 / rps : 0, Math.max(1, rps)];
    return {
      async admit(holder, { urgent, patienceMs }) {
        const reply = await admit(...keys, holder, ...rate, concurrency, seatMs, Number(urgent), patienceMs);
        const [waitMs, tokensLeft, paused] = reply as [number, number, number];
        return waitMs === 0 ? { admitted: true, tokensLeft } : { admitted: false, waitMs, paused: paused === 1 };
      },
      leave: async (holder, { tokenUnused, returning }) =>
        Number(await leave(...keys, holder, ...rate, concurrency, Number(tokenUnused), Number(returning))),
      keepSeat: async (holder) => void (await keepSeat(...keys, holder, seatMs)),
      reserve: async (patienceMs) => Number(await reserve(...keys, ...rate, patienceMs)),
      space: async (gapMs, patienceMs) => Number(await space(...keys, gapMs, patienceMs)),
      pause: async (ms) => void (await pause(...keys, ms)),
    };
  };
}
