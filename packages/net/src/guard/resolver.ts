import type { LookupAddress } from "node:dns";
import { lookup } from "node:dns/promises";

export type Resolve = (hostname: string) => Promise<LookupAddress[]>;

// IPv4 first: many hosts have an IPv6 address and no route for it.
export const systemResolve: Resolve = (hostname) => lookup(hostname, { all: true, order: "ipv4first" });

/**
 * System look-ups queue for a few shared threads, so callers that want the same name share one, and its answer is
 * kept briefly. Failures are not kept: a retry must really ask again.
 */
export function cacheAnswers(resolve: Resolve, { ttlMs = 30_000, maxNames = 2_000, now = Date.now } = {}): Resolve {
  const entries = new Map<string, { answer: Promise<LookupAddress[]>; expiresAt: number }>();

  return (hostname) => {
    const known = entries.get(hostname);
    if (known && known.expiresAt > now()) return known.answer;

    entries.delete(hostname);
    const [oldest] = entries.keys();
    if (oldest !== undefined && entries.size >= maxNames) entries.delete(oldest);

    const entry = { answer: resolve(hostname), expiresAt: now() + ttlMs };
    entries.set(hostname, entry);
    entry.answer.catch(() => {
      if (entries.get(hostname) === entry) entries.delete(hostname);
    });
    return entry.answer;
  };
}
