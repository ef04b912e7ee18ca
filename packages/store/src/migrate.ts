import { fileURLToPath } from "node:url";
import { sql } from "drizzle-orm";
import { readMigrationFiles } from "drizzle-orm/migrator";
import type { Database } from "./database.ts";
import { lockTables } from "./lock-tables.ts";
import { rowsOf, type Sql } from "./sql.ts";

const MIGRATIONS_FOLDER = fileURLToPath(new URL("../migrations", import.meta.url));
const MIGRATION_LOCK = 0x6c6f6e67;

async function tablesNamedIn(tx: Sql, statements: string): Promise<string[]> {
  const tables = await rowsOf<{ name: string }>(
    tx,
    sql`select tablename as name from pg_tables where schemaname = current_schema() order by tablename <> 'jobs', tablename`,
  );
  return tables.map(({ name }) => name).filter((name) => statements.includes(`"${name}"`));
}

/**
 * Applies the migrations that the database lacks. Drizzle's own migrator takes no lock, so replicas that
 * start together would collide. This lock lasts one transaction, which also suits a pooler.
 */
export async function migrate(database: Database): Promise<void> {
  const migrations = readMigrationFiles({ migrationsFolder: MIGRATIONS_FOLDER });
  await database.transaction(async (tx) => {
    // The server's usual timeouts would cut off the wait for another replica, or the building of an index.
    await tx.execute(sql`set local lock_timeout = 0; set local statement_timeout = 0`);
    await tx.execute(sql`select pg_advisory_xact_lock(${MIGRATION_LOCK})`);
    await tx.execute(sql`
      create table if not exists longline_migrations (
        version integer primary key,
        applied_at timestamptz not null default now()
      )`);
    const applied = await rowsOf<{ version: number }>(tx, sql`select version from longline_migrations`);
    const missing = [...migrations.entries()].filter(([version]) => !applied.some((row) => row.version === version));
    if (missing.length === 0) return;
    // Taking each lock as its statement comes would deadlock with the previous release's processes.
    await lockTables(tx, await tablesNamedIn(tx, missing.flatMap(([, migration]) => migration.sql).join()));
    for (const [version, migration] of missing) {
      for (const statement of migration.sql) await tx.execute(sql.raw(statement));
      await tx.execute(sql`insert into longline_migrations (version) values (${version})`);
    }
  });
}
