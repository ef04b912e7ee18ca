import type { Team } from "@longline/core";
import type { ApiKey, NewKey, NewTeam, TeamChanges } from "@longline/store";
import type { Runtime } from "../../runtime/runtime.ts";
import { mintKey } from "./key-text.ts";

/** Teams and their keys, for an operator. Every process follows a change within seconds. */
export interface Teams {
  list(): Promise<Team[]>;
  read(id: string): Promise<Team>;
  create(fields: NewTeam): Promise<Team>;
  update(id: string, changes: TeamChanges): Promise<Team>;
  /** Null lists every team's. */
  keys(teamId: string | null): Promise<ApiKey[]>;
  /** The only time that `key` is known. */
  createKey(fields: Omit<NewKey, "hash" | "prefix">): Promise<ApiKey & { key: string }>;
  revokeKey(id: string): Promise<ApiKey>;
}

export function createTeams({ store, rules }: Runtime): Teams {
  const read = async (id: string) => (await store.readRules(id)).team;

  return {
    list: store.listTeams,
    read,
    create: store.createTeam,
    update: (id, changes) => store.updateTeam(id, changes).finally(rules.changed),
    async keys(teamId) {
      if (teamId !== null) await read(teamId);
      return store.listKeys(teamId);
    },
    async createKey(fields) {
      await read(fields.teamId);
      const { key, ...stored } = mintKey();
      return { ...(await store.createKey({ ...fields, ...stored })), key };
    },
    revokeKey: (id) => store.revokeKey(id).finally(rules.changed),
  };
}
