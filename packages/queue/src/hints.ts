import type { Client } from "./connection.ts";
import type { Keys } from "./keys.ts";
import { orUnavailable } from "./replies.ts";

/** What workers have learnt and tell each other. Forgetting any of it costs only a wasted request. */
export interface Hints {
  /** When each proxy last failed, in milliseconds since 1970, by its id. */
  proxyFailures(): Promise<Map<string, number>>;
  noteProxyFailure(id: string, at: number): Promise<void>;
}

const PROXY_MEMORY_MS = 86_400_000;

const WRITE_AND_EXPIRE = `
  redis.call(ARGV[2], KEYS[1], unpack(ARGV, 3))
  redis.call('PEXPIRE', KEYS[1], ARGV[1])
`;

export function createHints(redis: Client, keys: Keys): Hints {
  const proxiesKey = () => `${keys.prefix}:proxy-failures`;
  async function write(key: string, keptMs: number, ...command: (string | number)[]): Promise<void> {
    await orUnavailable(redis.eval(WRITE_AND_EXPIRE, 1, key, keptMs, ...command));
  }

  return {
    async proxyFailures() {
      const failures = await orUnavailable(redis.hgetall(proxiesKey()));
      return new Map(Object.entries(failures).map(([id, at]) => [id, Number(at)]));
    },
    noteProxyFailure: (id, at) => write(proxiesKey(), PROXY_MEMORY_MS, "HSET", id, at),
  };
}
