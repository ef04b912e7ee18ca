import { eq } from "drizzle-orm";
import type { Context } from "../context.ts";
import { packValue, unpackValue } from "../results/packing.ts";
import type { Sql } from "../sql.ts";
import { outputs } from "./schema.ts";

export async function saveOutput(tx: Sql, jobId: string, output: unknown): Promise<void> {
  await tx.insert(outputs).values({ jobId, data: await packValue(output) });
}

/** The output's shape depends on the job's kind. */
export async function readOutput({ database }: Context, jobId: string): Promise<unknown> {
  const [row] = await database.use((db) => db.select().from(outputs).where(eq(outputs.jobId, jobId)));
  return row && unpackValue(row.data);
}
