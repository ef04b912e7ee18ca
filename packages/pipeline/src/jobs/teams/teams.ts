import type { Team } from "@longline/core";
import type { ApiKey, NewKey, NewTeam, TeamChanges } from "@longline/store";
import type { Runtime } from "../../runtime/runtime.ts";
import { mintKey } from "./key-text.ts";

/** Teams and their keys, for an operator. Every process follows a change within seconds. */
interface Teams {
  list(): Promise<Team[]>;
  read(id: string): Promise<Team>;
  create(fields: NewTeam): Promise<Team>;
  update(id: string, changes: TeamChanges): Promise<Team>;
  /** Null lists every team's. */
  keys(teamId: string | null): Promise<ApiKey[]>;
  /** The key itself is returned only here. Postgres keeps just its hash. */
  createKey(fields: Omit<NewKey, "hash" | "prefix">): Promise<ApiKey & { key: string }>;
  revokeKey(id: string): Promise<ApiKey>;
}

export function createTeams({ store, rules }: Runtime<"teams">): Teams {
  const read = async (id: string) => (await store.teams.readRules(id)).team;

  return {
    list: store.teams.listTeams,
    read,
    create: store.teams.createTeam,
    update: (id, changes) => store.teams.updateTeam(id, changes).finally(rules.changed),
    async keys(teamId) {
      if (teamId !== null) await read(teamId);
      return store.teams.listKeys(teamId);
    },
    async createKey(fields) {
      await read(fields.teamId);
      const { key, ...stored } = mintKey();
      return { ...(await store.teams.createKey({ ...fields, ...stored })), key };
    },
    revokeKey: (id) => store.teams.revokeKey(id).finally(rules.changed),
  };
}
