import { setTimeout as sleep } from "node:timers/promises";
import type { ApiKey, Store } from "@longline/store";
import { LRUCache } from "lru-cache";
import { RULES_KEPT_MS, type Rules } from "../../runtime/rules.ts";
import { hashOfKey, hasKeyShape } from "./key-text.ts";

/** Gives the stored key, revoked or not, as Postgres had it at most `RULES_KEPT_MS` ago. */
export type FindKey = (key: string) => Promise<ApiKey | undefined>;

const QUERY_GAP_MS = 25;

interface Deps {
  store: Pick<Store, "teams">;
  rules: Pick<Rules, "onChange">;
}

/**
 * Keys that are not in memory share one query, and queries follow each other with a gap. So a flood of unknown keys
 * costs Postgres a fixed rate of queries, and a key made a moment ago through another gateway is still found.
 */
export function createKeyFinder({ store, rules }: Deps): FindKey {
  const kept = new LRUCache<string, ReturnType<FindKey>>({ max: 10_000, ttl: RULES_KEPT_MS });
  rules.onChange(() => kept.clear());
  let next: { hashes: string[]; found: Promise<Map<string, ApiKey>> } | undefined;
  let gapOver: Promise<unknown> = Promise.resolve();

  function nextQuery() {
    const hashes: string[] = [];
    const found = gapOver.then(() => {
      next = undefined;
      return store.teams.keysByHash(hashes);
    });
    gapOver = Promise.allSettled([found]).then(() => sleep(QUERY_GAP_MS));
    return { hashes, found };
  }

  return async (key) => {
    if (!hasKeyShape(key)) return undefined;
    const hash = hashOfKey(key);
    const known = kept.get(hash);
    if (known) return known;
    next ??= nextQuery();
    next.hashes.push(hash);
    const reading = next.found.then((found) => found.get(hash));
    kept.set(hash, reading);
    reading.catch(() => kept.delete(hash));
    return reading;
  };
}
