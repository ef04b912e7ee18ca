import { LonglineError, type Policy, type Team } from "@longline/core";
import { eq, sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { clusterFacts } from "../schema.ts";
import { NOW } from "../sql.ts";
import { teams } from "./schema.ts";

export const toTeam = ({ webhookSecret, creditLowAt, ...team }: typeof teams.$inferSelect): Team => team;

const CLUSTER_POLICY = sql<Policy>`coalesce((select value from cluster_facts where name = 'policy'), '{}')::json`;
const noSuchTeam = () => new LonglineError("not_found", "There is no team with this id.");

/** A team with its limits and policy, and the cluster's policy. */
export async function readRules({ database }: Context, teamId: string): Promise<{ team: Team; cluster: Policy }> {
  const [row] = await database.use((db) =>
    db.select({ team: teams, cluster: CLUSTER_POLICY }).from(teams).where(eq(teams.id, teamId)),
  );
  if (!row) throw noSuchTeam();
  return { team: toTeam(row.team), cluster: row.cluster };
}

/** Changes a team's policy or, for null, the cluster's. Two changes at once both take effect. */
export function changePolicy(
  { database }: Context,
  teamId: string | null,
  change: (policy: Policy) => Policy,
): Promise<Policy> {
  return database.transaction(async (tx) => {
    if (teamId === null) {
      const [held] = await tx
        .insert(clusterFacts)
        .values({ name: "policy", value: "{}" })
        .onConflictDoUpdate({ target: clusterFacts.name, set: { updatedAt: NOW } })
        .returning();
      const policy = change(JSON.parse(held?.value ?? "{}"));
      await tx
        .update(clusterFacts)
        .set({ value: JSON.stringify(policy) })
        .where(eq(clusterFacts.name, "policy"));
      return policy;
    }
    const [team] = await tx.select().from(teams).where(eq(teams.id, teamId)).for("no key update");
    if (!team) throw noSuchTeam();
    const policy = change(team.policy);
    await tx.update(teams).set({ policy }).where(eq(teams.id, teamId));
    return policy;
  });
}
