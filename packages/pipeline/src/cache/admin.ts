import { cacheUrlOf } from "@longline/core";
import type { Runtime } from "../runtime/runtime.ts";
import { cacheLifeMs, urlKeyOf } from "./keys.ts";

export type CacheAdmin = ReturnType<typeof createCacheAdmin>;

/** What an operator can ask of the cache. A null `teamId` is every team. */
export function createCacheAdmin({ settings, store }: Runtime) {
  return {
    info: () => ({
      enabled: settings.cacheMegabytes > 0,
      maxBytes: Math.round(settings.cacheMegabytes * 2 ** 20),
      lifeHours: settings.cacheHours,
    }),
    stats: (teamId: string | null) => store.readCacheStats(teamId),
    async check(teamId: string, url: URL) {
      const found = await store.readCacheEntries(urlKeyOf(teamId, url), cacheLifeMs(settings));
      const entries = found.map(({ facts: { statusCode, renderedWith, etag, lastModified }, ...entry }) => ({
        ...entry,
        statusCode,
        renderedWith,
        canRevalidate: Boolean(etag || lastModified),
      }));
      return { url: cacheUrlOf(url), cached: entries.length > 0, entries };
    },
    /** These two resolve to how many entries went. */
    clear: (teamId: string | null) => store.clearCache({ teamId }),
    forget: (teamId: string, url: URL) => store.clearCache({ teamId, urlKey: urlKeyOf(teamId, url) }),
  };
}
