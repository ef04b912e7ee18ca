// About as long as a request is in flight anyway, when a pause or an open circuit comes too late to stop it.
const VALID_MS = 50;
// Redis judges a domain by the share of its reports that are bad, so near a bad one it must hear all the good ones.
const DOUBT_MS = 1_000;

/**
 * The domains with no rate limit that have just admitted a request and heard of a good answer. For a moment, a holder
 * that has a slot there and more good news need not ask Redis. That spares a busy domain most of its round trips.
 */
export function createAllClear() {
  const domains = new Set<string>();
  /** In the order in which they lapse. */
  const doubtedUntil = new Map<string, number>();
  let since = 0;

  function refresh(): void {
    const now = performance.now();
    if (now - since <= VALID_MS) return;
    since = now;
    domains.clear();
    for (const [domain, until] of doubtedUntil) {
      if (until > now) break;
      doubtedUntil.delete(domain);
    }
  }

  return {
    has(domain: string): boolean {
      refresh();
      return domains.has(domain);
    },
    give(domain: string): void {
      refresh();
      if (!doubtedUntil.has(domain)) domains.add(domain);
    },
    withdraw: (domain: string) => void domains.delete(domain),
    /** Withdraws it and gives none for a while, not even for a reply that was already on its way. */
    doubt(domain: string): void {
      refresh();
      domains.delete(domain);
      doubtedUntil.delete(domain);
      doubtedUntil.set(domain, performance.now() + DOUBT_MS);
    },
  };
}
