import type { Call } from "@longline/client/transport";
import type { Policy, TeamLimits } from "@longline/core";

export interface Team extends TeamLimits {
  id: string;
  name: string;
}

export interface Key {
  id: string;
  teamId: string;
  name: string;
  prefix: string;
  admin: boolean;
  rateLimitRpm: number | null;
  createdAt: string;
  revokedAt: string | null;
}

interface CacheEntry {
  fetchedAt: string;
  usedAt: string;
  hits: number;
  storedBytes: number;
  statusCode: number;
  renderedWith: string;
  canRevalidate: boolean;
}

/** Without a team, each route has a default of its own. */
type TeamId = string | undefined;
type NewKey = { name: string; teamId: TeamId; admin: boolean; rateLimitRpm: number | null };
type CacheStats = { entries: number; bytes: number; hits: number; oldestFetchedAt: string | null };
type Send = <Answer>(method: Call["method"], path: string, body?: object) => Promise<Answer>;

export type PolicyChanges = { [Rule in keyof Policy]?: Policy[Rule] | null };
export type AdminApi = ReturnType<typeof createAdminApi>;

export function createAdminApi(send: Send) {
  async function call<Data>(
    method: Call["method"],
    path: string,
    query: Record<string, string | undefined>,
    body?: object,
  ) {
    const search = new URLSearchParams();
    for (const [name, value] of Object.entries(query)) if (value !== undefined) search.set(name, value);
    return (await send<{ data: Data }>(method, `/admin${path}${search.size > 0 ? `?${search}` : ""}`, body)).data;
  }

  return {
    teams: () => call<Team[]>("GET", "/teams", {}),
    createTeam: (name: string) => call<Team>("POST", "/teams", {}, { name }),
    changeTeam: (id: string, changes: object) => call<Team>("PATCH", `/teams/${encodeURIComponent(id)}`, {}, changes),
    keys: (teamId: TeamId) => call<Key[]>("GET", "/keys", { teamId }),
    createKey: (fields: NewKey) => call<Key & { key: string }>("POST", "/keys", {}, fields),
    revokeKey: (id: string) => call<Key>("DELETE", `/keys/${encodeURIComponent(id)}`, {}),
    policy: (teamId: TeamId) => call<Policy>("GET", "/policy", { teamId }),
    changePolicy: (teamId: TeamId, changes: PolicyChanges) => call<Policy>("PATCH", "/policy", { teamId }, changes),
    cacheInfo: () => call<{ enabled: boolean; maxBytes: number; lifeHours: number }>("GET", "/cache", {}),
    cacheStats: (teamId: TeamId) => call<CacheStats>("GET", "/cache/stats", { teamId }),
    checkCache: (teamId: TeamId, url: string) =>
      call<{ url: string; cached: boolean; entries: CacheEntry[] }>("GET", "/cache/check", { teamId, url }),
    clearCache: (teamId: TeamId, url: string | undefined) =>
      call<{ removed: number }>("DELETE", "/cache", { teamId, url }),
  };
}
