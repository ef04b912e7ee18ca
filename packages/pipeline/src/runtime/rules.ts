import { createRulebook, type Rulebook, type Team } from "@longline/core";
import type { Queue } from "@longline/queue";
import type { Store } from "@longline/store";
import { LRUCache } from "lru-cache";

export type TeamRules = Rulebook & { team: Team };

/** Each team's limits and policy, as Postgres had them a moment ago. */
export interface Rules {
  of(teamId: string): Promise<TeamRules>;
  /** Call it after a change to a team, a key or a policy. It tells every process. */
  changed(): void;
  /**
   * Calls `listener` when any process reports a change. The signal can be lost, so whatever is cached must also expire.
   */
  onChange(listener: () => void): void;
}

const CHANNEL = "rules";
export const RULES_KEPT_MS = 2_000;

export function createRules(store: Pick<Store, "teams">, { signals }: Queue): Rules {
  const kept = new LRUCache<string, Promise<TeamRules>>({ max: 1_000, ttl: RULES_KEPT_MS });
  const listeners = [() => kept.clear()];
  function tellListeners(): void {
    for (const listener of listeners) listener();
  }
  signals.listen(CHANNEL, tellListeners);

  async function read(teamId: string): Promise<TeamRules> {
    const { team, cluster } = await store.teams.readRules(teamId);
    return { ...createRulebook({ cluster, team: team.policy }), team };
  }

  return {
    of(teamId) {
      const known = kept.get(teamId);
      if (known) return known;
      const reading = read(teamId);
      kept.set(teamId, reading);
      reading.catch(() => kept.delete(teamId));
      return reading;
    },
    changed() {
      tellListeners();
      signals.send(CHANNEL);
    },
    onChange: (listener) => void listeners.push(listener),
  };
}
