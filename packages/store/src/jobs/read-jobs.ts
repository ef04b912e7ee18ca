import type { Job } from "@longline/core";
import { and, desc, eq, isNull } from "drizzle-orm";
import type { Context } from "../context.ts";
import { jobs } from "../schema.ts";

export interface StoredJob extends Job {
  deadlineAt: Date | null;
  followsLinks: boolean;
}

const MOST_CRAWLS_LISTED = 1_000;

export async function readJob({ database }: Context, id: string): Promise<StoredJob | undefined> {
  const [job] = await database.use((db) =>
    db
      .select()
      .from(jobs)
      .where(and(eq(jobs.id, id), eq(jobs.purging, false))),
  );
  return job;
}

export function runningCrawls({ database }: Context, teamId: string): Promise<Job[]> {
  return database.use((db) =>
    db
      .select()
      .from(jobs)
      .where(and(eq(jobs.teamId, teamId), isNull(jobs.endedAt), eq(jobs.kind, "crawl")))
      .orderBy(desc(jobs.createdAt))
      .limit(MOST_CRAWLS_LISTED),
  );
}
