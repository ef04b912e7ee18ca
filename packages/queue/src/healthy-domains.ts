import { LRUCache } from "lru-cache";

// About as long as a request is in flight anyway, when a pause or an open circuit comes too late to stop it.
const HEALTHY_MS = 50;
// Redis judges a domain by the share of its reports that are bad, so after a bad one it must hear all the good ones.
const SUSPENDED_MS = 1_000;

const namesFor = (ttl: number) =>
  new LRUCache<string, true>({ max: 10_000, ttl, ttlResolution: 0, perf: { now: () => performance.now() } });

/**
 * The domains with no rate limit that have just answered well. For a moment, a holder that already has a slot there
 * may make its next request without asking Redis. That spares a busy domain most of its round trips.
 */
export function createHealthyDomains() {
  const healthy = namesFor(HEALTHY_MS);
  const suspended = namesFor(SUSPENDED_MS);

  return {
    has: (domain: string) => healthy.has(domain),
    add(domain: string): void {
      if (!suspended.has(domain)) healthy.set(domain, true);
    },
    remove: (domain: string) => void healthy.delete(domain),
    /** Removes it and keeps it out for a while, even if a good reply from Redis is already on its way. */
    suspend(domain: string): void {
      healthy.delete(domain);
      suspended.set(domain, true);
    },
  };
}
