import type { Asset } from "@longline/core";
import { and, eq } from "drizzle-orm";
import type { VisitRecord } from "../commit/visit-record.ts";
import type { Context } from "../context.ts";
import { jobs } from "../schema.ts";
import type { Sql } from "../sql.ts";
import { assets } from "./schema.ts";

/** Stores the files that these records' documents link to. */
export async function insertAssets(tx: Sql, jobId: string, records: VisitRecord[]): Promise<void> {
  for (const { verdict } of records) {
    if (verdict.kind !== "document" || !verdict.assets?.length) continue;
    await tx.insert(assets).values(verdict.assets.map((asset) => ({ ...asset, jobId })));
  }
}

export async function readAsset({ database }: Context, id: string): Promise<Asset | undefined> {
  const [asset] = await database.use((db) =>
    db
      .select({ contentType: assets.contentType, data: assets.data })
      .from(assets)
      .innerJoin(jobs, eq(jobs.id, assets.jobId))
      .where(and(eq(assets.id, id), eq(jobs.purging, false))),
  );
  return asset;
}
