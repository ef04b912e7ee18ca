import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "drizzle-orm";
import type { Sql } from "./sql.ts";

// Far below Postgres's `deadlock_timeout`, so that we give way before it would abort somebody else.
const SHORT_WAIT = "50ms";
const PAUSE_MS = 50;
// On a cluster that is too busy for this, we then insist. The work that Postgres aborts for it is repeated.
const GIVES_WAY_MS = 30_000;
const LOCK_NOT_GRANTED = /^(55P03|40P01)$/;

/** Gives the first table that it could not lock, and then holds none. */
async function tryLocking(tx: Sql, tables: string[], laterWait: string): Promise<string | undefined> {
  await tx.execute(sql`savepoint locking`);
  for (const table of tables) {
    try {
      await tx.execute(sql`lock table ${sql.identifier(table)} in access exclusive mode`);
    } catch (error) {
      const { code = "" } = ((error as Error).cause ?? {}) as { code?: string };
      if (!LOCK_NOT_GRANTED.test(code)) throw error;
      await tx.execute(sql`rollback to savepoint locking; release savepoint locking`);
      return table;
    }
    await tx.execute(sql`select set_config('lock_timeout', ${laterWait}, true)`);
  }
  await tx.execute(sql`release savepoint locking; set local lock_timeout = 0`);
  return undefined;
}

/**
 * Locks all of these tables for the rest of the transaction. Running processes lock them in every order, so it waits
 * long only while it holds none. If another is busy, it lets all go and starts with that one.
 */
export async function lockTables(tx: Sql, tables: string[]): Promise<void> {
  const insistsAt = performance.now() + GIVES_WAY_MS;
  for (let order = tables; ; await sleep(PAUSE_MS)) {
    const busy = await tryLocking(tx, order, performance.now() < insistsAt ? SHORT_WAIT : "0");
    if (busy === undefined) return;
    order = [busy, ...order.filter((table) => table !== busy)];
  }
}
