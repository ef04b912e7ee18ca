import type { Activity, ActivityQuery, Balance, Load, UsagePeriod } from "@longline/store";
import type { Runtime } from "../../runtime/runtime.ts";

/** What a team has used, and what it is using now. */
export interface Usage {
  balance(teamId: string): Promise<Balance>;
  history(teamId: string, byKey: boolean): Promise<UsagePeriod[]>;
  /** With no cap on the team, `maxPages` is what one fetcher takes at once. */
  load(teamId: string): Promise<Load & { maxPages: number }>;
  activity(teamId: string, query: ActivityQuery): Promise<Activity[]>;
}

export function createUsage({ store, rules, settings }: Runtime): Usage {
  return {
    balance: store.readBalance,
    history: store.readUsageHistory,
    activity: store.readActivity,
    async load(teamId) {
      const [load, { team }] = await Promise.all([store.readLoad(teamId), rules.of(teamId)]);
      return { ...load, maxPages: team.maxConcurrentPages ?? settings.fetcherConcurrency };
    },
  };
}
