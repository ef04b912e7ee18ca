import { type Client, orUnavailable, sendTogether } from "./connection.ts";

/** What workers have learnt and tell each other. Forgetting any of it costs only a wasted request. */
export interface Hints {
  /** How many of a host's pages in a row were app shells. */
  shellsAt(host: string): Promise<number>;
  countShell(host: string): Promise<void>;
  forgetShells(host: string): Promise<void>;
  /** When each proxy last failed, in milliseconds since 1970, by its id. */
  proxyFailures(): Promise<Map<string, number>>;
  noteProxyFailure(id: string, at: number): Promise<void>;
}

const SHELL_MEMORY_MS = 600_000;
const PROXY_FAILURES = "longline:proxy-failures";
const shellsKey = (host: string) => `longline:shells:${host}`;

export function createHints(redis: Client): Hints {
  return {
    async shellsAt(host) {
      sendTogether(redis);
      return Number(await orUnavailable(redis.get(shellsKey(host))));
    },
    async countShell(host) {
      await orUnavailable(redis.multi().incr(shellsKey(host)).pexpire(shellsKey(host), SHELL_MEMORY_MS).exec());
    },
    forgetShells: async (host) => void (await orUnavailable(redis.del(shellsKey(host)))),
    async proxyFailures() {
      const failures = await orUnavailable(redis.hgetall(PROXY_FAILURES));
      return new Map(Object.entries(failures).map(([id, at]) => [id, Number(at)]));
    },
    noteProxyFailure: async (id, at) => void (await orUnavailable(redis.hset(PROXY_FAILURES, id, at))),
  };
}
