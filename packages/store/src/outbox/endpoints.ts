import { and, eq, lt, sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { inMs, isAmong, isAnyOf, rowsOf } from "../sql.ts";
import { endpoints } from "./schema.ts";

export interface LeasedEndpoint {
  key: string;
  lease: string;
  failures: number;
  failingMs: number;
}

/** Leases up to `count` endpoints that have a delivery due and are not leased or backing off. Healthy ones first. */
export function leaseEndpoints({ database, leaseMs }: Context, count: number): Promise<LeasedEndpoint[]> {
  return database.use((db) =>
    rowsOf<LeasedEndpoint>(
      db,
      sql`
        with recursive pending (key) as (
          -- One step for each endpoint, however many jobs wait on it.
          (select endpoint_key from hooks where due_at is not null order by endpoint_key limit 1)
          union all
          select (select endpoint_key from hooks where due_at is not null and endpoint_key > key order by endpoint_key limit 1)
          from pending where key is not null
        )
        insert into endpoints as endpoint (key, lease, available_at)
        select key, gen_random_uuid(), ${inMs(leaseMs)} from (
          select key from pending left join endpoints using (key)
          where coalesce(available_at <= now(), true) and (select min(due_at) from hooks where endpoint_key = key) <= now()
          order by coalesce(failures > 0, false), available_at nulls first limit ${count}
        ) as due order by key
        on conflict (key) do update set lease = excluded.lease, available_at = excluded.available_at
          where endpoint.available_at <= now()
        returning key, lease, failures, coalesce(extract(epoch from now() - failing_since) * 1000, 0)::float8 as "failingMs"`,
    ),
  );
}

export async function renewEndpoints({ database, leaseMs }: Context, held: LeasedEndpoint[]): Promise<void> {
  const [keys, leases] = [held.map(({ key }) => key), held.map(({ lease }) => lease)];
  await database.use((db) => {
    const stillHeld = db
      .select({ key: endpoints.key })
      .from(endpoints)
      .where(and(isAnyOf(endpoints.key, keys), isAnyOf(endpoints.lease, leases)))
      .for("update", { skipLocked: true });
    return db
      .update(endpoints)
      .set({ availableAt: inMs(leaseMs) })
      .where(isAmong(endpoints.key, stillHeld));
  });
}

/** Ends an endpoint's lease. No courier can lease it again for `pauseMs`. */
export async function releaseEndpoint(
  { database }: Context,
  { key, lease }: LeasedEndpoint,
  pauseMs: number,
): Promise<void> {
  await database.use((db) =>
    db
      .update(endpoints)
      .set({ lease: null, availableAt: inMs(pauseMs) })
      .where(and(eq(endpoints.key, key), eq(endpoints.lease, lease))),
  );
}

/** Forgets the health of endpoints that nobody has tried for a day. */
export async function deleteIdleEndpoints({ database }: Context): Promise<void> {
  await database.use((db) => db.delete(endpoints).where(lt(endpoints.availableAt, sql`now() - interval '1 day'`)));
}
