import { randomUUID } from "node:crypto";
import { DEFAULT_SCRAPE_OPTIONS } from "@longline/core";
import { and, eq, sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { JOB_ROW, type JobRow } from "../jobs/job-row.ts";
import { addEvents, addSubscriptionHooks } from "../outbox/hooks.ts";
import { jobs } from "../schema.ts";
import type { Sql } from "../sql.ts";
import { NOW } from "../sql.ts";
import { teams } from "../teams/schema.ts";
import { MAY_RUN_LOW, readStanding, USED } from "./balance.ts";

const LOW_PERCENT = 10;

/**
 * Sends `creditLow` to the subscriptions of one team, or of every team, at most once in a period. Call it after a
 * charge has committed: inside their transactions, two jobs that pass the threshold together would each miss the
 * other's charge.
 */
export async function announceLowCredits({ database }: Context, teamId?: string): Promise<void> {
  const isLow = sql`${MAY_RUN_LOW} and ${USED} > 0 and (credit_limit - ${USED}) * 100 < credit_limit::numeric * ${LOW_PERCENT}`;
  const low = await database.use((db) =>
    db
      .select({ id: teams.id })
      .from(teams)
      .where(and(teamId ? eq(teams.id, teamId) : undefined, isLow)),
  );
  for (const { id } of low) {
    await database.transaction(async (tx) => {
      const { rowCount } = await tx
        .update(teams)
        .set({ creditLowAt: NOW })
        .where(and(eq(teams.id, id), isLow));
      if (rowCount === 1) await announceInNoticeJob(tx, id);
    });
  }
}

/**
 * Every event in the outbox belongs to a job. This event gets a job of its own, because the one that used up the
 * credits may be erased at once.
 */
async function announceInNoticeJob(tx: Sql, teamId: string): Promise<void> {
  const id = randomUUID();
  const spec = { url: null, scrape: DEFAULT_SCRAPE_OPTIONS, crawl: null, maxConcurrency: null };
  const ended = { status: "completed", endedAt: NOW, hasHooks: true } as const;
  const [notice] = await tx
    .insert(jobs)
    .values({ id, teamId, kind: "notice", dialect: "reader", spec, ...ended })
    .returning(JOB_ROW);
  await addSubscriptionHooks(tx, sql`jobs.id = ${id} and 'creditLow' = any(events)`);
  const { limit, used, resetAt } = await readStanding(tx, teamId);
  const credits = { balance: Math.max(0, (limit ?? 0) - used), limit, used, resetAt };
  await addEvents(tx, notice as JobRow, "creditLow", [{ detail: { credits } }]);
}
