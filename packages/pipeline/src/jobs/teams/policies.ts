import { FIRST_TEAM_ID, type Policy } from "@longline/core";
import type { Runtime } from "../../runtime/runtime.ts";

/** A null `teamId` stands for the cluster. */
interface Policies {
  read(teamId: string | null): Promise<Policy>;
  /** Running jobs follow the change within seconds. */
  change(teamId: string | null, change: (policy: Policy) => Policy): Promise<Policy>;
}

export function createPolicies({ store, rules }: Runtime<"teams">): Policies {
  return {
    async read(teamId) {
      const { team, cluster } = await store.teams.readRules(teamId ?? FIRST_TEAM_ID);
      return teamId === null ? cluster : team.policy;
    },
    async change(teamId, change) {
      const policy = await store.teams.changePolicy(teamId, change);
      rules.changed();
      return policy;
    },
  };
}
