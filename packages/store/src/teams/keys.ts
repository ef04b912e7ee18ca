import { LonglineError } from "@longline/core";
import { eq, sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { isAnyOf } from "../sql.ts";
import { apiKeys } from "./schema.ts";

type Row = typeof apiKeys.$inferSelect;
/** All that is known of a key but its hash. */
export type ApiKey = Omit<Row, "hash">;
export type NewKey = Omit<Row, "id" | "createdAt" | "revokedAt">;

const toKey = ({ hash, ...key }: Row): ApiKey => key;

function theKey([row]: Row[]): ApiKey {
  if (!row) throw new LonglineError("not_found", "There is no key with this id.");
  return toKey(row);
}

export async function createKey({ database }: Context, key: NewKey): Promise<ApiKey> {
  return theKey(await database.use((db) => db.insert(apiKeys).values(key).returning()));
}

/** One team's keys or, for null, everybody's. Revoked ones stay, since usage is recorded under them. */
export async function listKeys({ database }: Context, teamId: string | null): Promise<ApiKey[]> {
  const owned = teamId === null ? undefined : eq(apiKeys.teamId, teamId);
  const rows = await database.use((db) =>
    db.select().from(apiKeys).where(owned).orderBy(apiKeys.createdAt, apiKeys.id),
  );
  return rows.map(toKey);
}

/** Revoking again changes nothing. */
export async function revokeKey({ database }: Context, id: string): Promise<ApiKey> {
  const revokedAt = sql`coalesce(revoked_at, now())`;
  return theKey(
    await database.use((db) => db.update(apiKeys).set({ revokedAt }).where(eq(apiKeys.id, id)).returning()),
  );
}

export async function keysByHash({ database }: Context, hashes: string[]): Promise<Map<string, ApiKey>> {
  const rows = await database.use((db) => db.select().from(apiKeys).where(isAnyOf(apiKeys.hash, hashes)));
  return new Map(rows.map((row) => [row.hash, toKey(row)]));
}
