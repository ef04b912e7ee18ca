import { randomUUID } from "node:crypto";
import type { TeamLimits } from "@longline/core";
import type { Api } from "./api.ts";

/** A cluster or one of its gateways, whose `api` holds an administrative key or needs none. */
type Admin = { api: Api };

async function create<Made>({ api }: Admin, path: string, body: object): Promise<Made> {
  const answer = await api.post<{ data: Made }>(path, body);
  if (answer.status !== 201) throw new Error(`POST ${path} answered ${answer.status}: ${answer.text}`);
  return answer.body.data;
}

export async function createKey(admin: Admin, fields: { teamId?: string; admin?: boolean; rateLimitRpm?: number }) {
  const { id, key } = await create<{ id: string; key: string }>(admin, "/admin/keys", { name: "test", ...fields });
  return { key, keyId: id };
}

/** A new team with one ordinary key. `createApi(cluster.url, team.key)` calls as that team. */
export async function createTeam(admin: Admin, limits: Partial<TeamLimits> = {}) {
  const { id } = await create<{ id: string }>(admin, "/admin/teams", { name: `team-${randomUUID()}`, ...limits });
  return { id, ...(await createKey(admin, { teamId: id })) };
}
