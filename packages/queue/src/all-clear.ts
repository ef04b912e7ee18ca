// About as long as a request is in flight anyway, when a pause or an open circuit comes too late to stop it.
const VALID_MS = 50;

/**
 * The domains with no rate limit that have just admitted a request and heard of a good answer. For a moment, a turn
 * that has a seat there and more good news need not ask Redis. That spares a busy domain most of its round trips.
 */
export function createAllClear() {
  const domains = new Set<string>();
  let since = 0;

  function current(): Set<string> {
    if (performance.now() - since > VALID_MS) {
      domains.clear();
      since = performance.now();
    }
    return domains;
  }

  return {
    has: (domain: string) => current().has(domain),
    give: (domain: string) => void current().add(domain),
    withdraw: (domain: string) => void domains.delete(domain),
  };
}
