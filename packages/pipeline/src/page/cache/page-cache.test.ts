import { setImmediate } from "node:timers/promises";
import { DEFAULT_SCRAPE_OPTIONS } from "@longline/core";
import { describe, expect, it } from "vitest";
import { createPageCache } from "./page-cache.ts";

const scrape = { ...DEFAULT_SCRAPE_OPTIONS, maxAgeMs: 60_000, storeInCache: true };
const job = { id: "job", teamId: "team", kind: "batch", spec: { scrape } };
const owner = { teamId: "team", jobId: "job", isScrape: false };
const pageAt = (path) => ({ url: `http://a.test${path}`, domain: "a.test", role: "page", engine: "http" });

function start() {
  const held = new Set();
  const entries = new Map();
  const cache = createPageCache({
    settings: { cacheMegabytes: 1, cacheHours: 1 },
    store: {
      pagesOf: () => ({
        cachedAmong: async (urlKeys) => new Set(urlKeys.filter((urlKey) => entries.has(urlKey))),
        readCacheEntry: async ({ urlKey }) => entries.get(urlKey),
      }),
    },
    queue: {
      claims: {
        take: async (_teamId, names) => names.map((name) => !held.has(name) && Boolean(held.add(name))),
        isBusy: async (_teamId, name) => held.has(name),
        async end(_teamId, names) {
          for (const name of names) held.delete(name);
        },
      },
    },
  });
  return {
    cache,
    held,
    entries,
    look: (page) =>
      cache.lookUp(
        { job, owner, page, signal: new AbortController().signal, waitWithoutSlot: (wait) => wait() },
        () => true,
      ),
  };
}

describe("a lease's claims", () => {
  it("make a second holder of a page wait for the first, and read what that stored", async () => {
    const { cache, entries, look } = start();
    const [first, second] = [pageAt("/"), pageAt("/")];
    for (const page of [first, second]) cache.prefetch(owner, job, [page]);
    const waiting = look(second);
    const { key, isFresh } = await look(first);
    expect(isFresh).toBe(false);
    await setImmediate();
    entries.set(key.urlKey, { fetchedAt: new Date() });
    cache.release([first]);
    expect(await waiting).toMatchObject({ isFresh: true });
  });

  it("are not ended by a holder who was refused them", async () => {
    const { cache, held } = start();
    const [first, second] = [pageAt("/"), pageAt("/")];
    for (const page of [first, second]) cache.prefetch(owner, job, [page]);
    await setImmediate();
    cache.release([second]);
    expect(held.size).toBe(1);
  });

  it("end for a page that was given back before Redis answered", async () => {
    const { cache, held } = start();
    const pages = [pageAt("/kept"), pageAt("/returned")];
    cache.prefetch(owner, job, pages);
    cache.release(pages.slice(1));
    await setImmediate();
    expect(held.size).toBe(1);
  });
});
