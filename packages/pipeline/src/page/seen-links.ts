/** What a worker knows of one job's links, by their text. */
export interface SeenLinks<Value> {
  get(href: string): Value | undefined;
  set(href: string, value: Value): void;
}

const ENTRY_BYTES = 50;

/**
 * Keeps up to twice `bytesPerGeneration` for all jobs together. When a generation is full the one before it is dropped,
 * and with it the links that no page has had since. An LRU cache would cost several times as much for each look-up.
 */
export function createSeenLinks<Value>(bytesPerGeneration: number): (job: string) => SeenLinks<Value> {
  let current = new Map<string, Map<string, Value>>();
  let previous: typeof current = new Map();
  let bytes = 0;

  function set(job: string, href: string, value: Value): void {
    if (bytes > bytesPerGeneration) [previous, current, bytes] = [current, new Map(), 0];
    const links = current.get(job) ?? new Map<string, Value>();
    if (links.size === 0) current.set(job, links);
    const before = links.size;
    if (links.set(href, value).size > before) bytes += href.length + ENTRY_BYTES;
  }

  return (job) => ({
    set: (href, value) => set(job, href, value),
    get(href) {
      const recent = current.get(job)?.get(href);
      if (recent !== undefined) return recent;
      const older = previous.get(job)?.get(href);
      if (older !== undefined) set(job, href, older);
      return older;
    },
  });
}
