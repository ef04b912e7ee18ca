import type { Redis } from "ioredis";
import { orUnavailable } from "./connection.ts";

/** Says that somebody is fetching a page for the cache, so that others wait for it. Losing one costs a fetch. */
export interface Claims {
  /** `busy` is a refusal. `afterAnother` says that a claim ended moments ago, so the cache may have news. */
  take(name: string): Promise<"first" | "afterAnother" | "busy">;
  isBusy(name: string): Promise<boolean>;
  keep(name: string): Promise<void>;
  end(name: string): Promise<void>;
}

// Longer than a leased page waits in a worker's hand, after the cache was asked about it.
const ENDED_MS = 2_500;

const TAKE = `
  local state = redis.call('GET', KEYS[1])
  if state == 'busy' then return state end
  redis.call('SET', KEYS[1], 'busy', 'PX', ARGV[1])
  return state and 'afterAnother' or 'first'
`;

export function createClaims(redis: Redis, leaseMs: number): Claims {
  redis.defineCommand("takeClaim", { numberOfKeys: 1, lua: TAKE });
  const take = Reflect.get(redis, "takeClaim") as (key: string, ms: number) => ReturnType<Claims["take"]>;
  const keyOf = (name: string) => `longline:claim:${name}`;
  return {
    take: (name) => orUnavailable(take.call(redis, keyOf(name), leaseMs)),
    isBusy: async (name) => (await orUnavailable(redis.get(keyOf(name)))) === "busy",
    keep: async (name) => void (await orUnavailable(redis.pexpire(keyOf(name), leaseMs))),
    end: async (name) => void (await orUnavailable(redis.set(keyOf(name), "ended", "PX", ENDED_MS))),
  };
}
