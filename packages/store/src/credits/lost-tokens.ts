import { sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import type { StoredJob } from "../jobs/read-jobs.ts";
import { usageUpsert } from "./charge.ts";

/** For work that was cut short: the provider charges for it all the same. The job may have ended, or be gone. */
export function countLostTokens({ database }: Context, job: StoredJob, tokens: number): Promise<void> {
  return database.transaction(async (tx) => {
    await tx.execute(sql`update jobs set tokens_used = tokens_used + ${tokens} where id = ${job.id}`);
    if (!job.spec.scrape.llm?.own) await tx.execute(usageUpsert({ ...job, creditsUnsaved: 0, tokensUnsaved: tokens }));
  });
}
