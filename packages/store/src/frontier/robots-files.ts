import { cleanText } from "@longline/core";
import { and, eq, gt, sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { inMs, NOW } from "../sql.ts";
import { robotsFiles } from "./schema.ts";

export async function readRobotsFile(
  { database }: Context,
  file: { jobId: string; origin: string; maxAgeMs: number },
): Promise<string | null> {
  const [row] = await database.use((db) =>
    db
      .select({ body: robotsFiles.body })
      .from(robotsFiles)
      .where(
        and(
          eq(robotsFiles.jobId, file.jobId),
          eq(robotsFiles.origin, file.origin),
          gt(robotsFiles.fetchedAt, inMs(-file.maxAgeMs)),
        ),
      ),
  );
  return row?.body ?? null;
}

export async function saveRobotsFile(
  { database }: Context,
  { jobId, origin, body }: { jobId: string; origin: string; body: string },
): Promise<void> {
  await database.use((db) =>
    db
      .insert(robotsFiles)
      .values({ jobId, origin, body: cleanText(body) })
      .onConflictDoUpdate({
        target: [robotsFiles.jobId, robotsFiles.origin],
        set: { body: sql`excluded.body`, fetchedAt: NOW },
      }),
  );
}
