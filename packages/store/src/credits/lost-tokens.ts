import { eq, sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import type { StoredJob } from "../jobs/read-jobs.ts";
import { jobs } from "../schema.ts";
import { usageUpsert } from "./charge.ts";

/** Counts the model tokens of interrupted work, as the provider still charges for them. The job may be gone. */
export function countLostTokens({ database }: Context, job: StoredJob, tokens: number): Promise<void> {
  return database.transaction(async (tx) => {
    await tx
      .update(jobs)
      .set({ tokensUsed: sql`${jobs.tokensUsed} + ${tokens}` })
      .where(eq(jobs.id, job.id));
    if (!job.spec.scrape.llm?.own) await tx.execute(usageUpsert({ ...job, creditsUnsaved: 0, tokensUnsaved: tokens }));
  });
}
