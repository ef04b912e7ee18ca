import { cacheUrlOf } from "@longline/core";
import { cacheLifeMs, cacheMaxBytes, urlKeyOf } from "../page/cache/keys.ts";
import type { Runtime } from "../runtime/runtime.ts";

/** What an operator can ask of the cache. A null `teamId` is every team. */
export function createCacheAdmin({ settings, store }: Runtime<"teams" | "cache">) {
  /** Throws `not_found`, so that a mistyped id does not pass for an empty cache. */
  async function checkTeam(teamId: string | null): Promise<void> {
    if (teamId !== null) await store.teams.readRules(teamId);
  }

  return {
    info: () => ({
      enabled: settings.cacheMegabytes > 0,
      maxBytes: cacheMaxBytes(settings),
      lifeHours: settings.cacheHours,
    }),
    stats: (teamId: string | null) => checkTeam(teamId).then(() => store.cache.readCacheStats(teamId)),
    async check(teamId: string, url: URL) {
      await checkTeam(teamId);
      const found = await store.cache.readCacheEntries(urlKeyOf(teamId, url), cacheLifeMs(settings));
      const entries = found.map(({ facts: { statusCode, renderedWith, etag, lastModified }, ...entry }) => ({
        ...entry,
        statusCode,
        renderedWith,
        canRevalidate: Boolean(etag || lastModified),
      }));
      return { url: cacheUrlOf(url), cached: entries.length > 0, entries };
    },
    /** These two resolve to how many entries went. */
    clear: (teamId: string | null) => checkTeam(teamId).then(() => store.cache.clearCache({ teamId })),
    forget: (teamId: string, url: URL) =>
      checkTeam(teamId).then(() => store.cache.clearCache({ teamId, urlKey: urlKeyOf(teamId, url) })),
  };
}
