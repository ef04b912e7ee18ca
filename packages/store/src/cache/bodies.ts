import { sql } from "drizzle-orm";
import type { PackedBody } from "../results/packing.ts";
import type { Sql } from "../sql.ts";
import { arrayOf, blobs, inBatches, isAnyOf, rowsOf } from "../sql.ts";
import { bodies } from "./schema.ts";

const NO_DATA = Buffer.alloc(0);

/**
 * Updates the bodies' reference counts: one more for each of `held`, one less for each of `released`. Deletes those
 * that reach zero. Each new reference brings the body's bytes, in case eviction has just deleted its row.
 *
 * Call it once in a transaction, after any change to cache entries: one order of locks rules out deadlocks.
 */
export async function countHolders(tx: Sql, held: PackedBody[], released: string[]): Promise<void> {
  const changes = new Map<string, { by: number; body?: PackedBody }>();
  for (const body of held) changes.set(body.id, { by: (changes.get(body.id)?.by ?? 0) + 1, body });
  for (const id of released) changes.set(id, { ...changes.get(id), by: (changes.get(id)?.by ?? 0) - 1 });
  const rows = [...changes].map(([id, change]) => ({ id, ...change })).sort((a, b) => (a.id < b.id ? -1 : 1));

  for (const some of inBatches(rows, ({ body }) => body?.data.length ?? 0)) {
    const data = blobs(some, ({ body }) => body?.data ?? NO_DATA);
    const unheld = await rowsOf<{ id: string }>(
      tx,
      sql`
        with counted as (
          insert into bodies (id, holders, bytes, data)
          select id, holders, bytes, ${data.value} from unnest(
            ${data.columns}, ${arrayOf(some, "uuid", ({ id }) => id)}, ${arrayOf(some, "int", ({ by }) => by)},
            ${arrayOf(some, "int", ({ body }) => body?.bytes ?? 0)}
          ) as body (blob_at, blob_bytes, id, holders, bytes)
          on conflict (id) do update set holders = bodies.holders + excluded.holders
          returning id, holders
        )
        select id from counted where holders <= 0`,
    );
    if (unheld.length === 0) continue;
    await tx.delete(bodies).where(
      isAnyOf(
        bodies.id,
        unheld.map(({ id }) => id),
      ),
    );
  }
}
