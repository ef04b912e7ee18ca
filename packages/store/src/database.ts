import { LonglineError, messageOf } from "@longline/core";
import { DrizzleQueryError, type SQL, sql } from "drizzle-orm";
import { drizzle, type NodePgDatabase } from "drizzle-orm/node-postgres";
import pg from "pg";

export type Sql = NodePgDatabase;

export interface Database {
  /** Runs statements that each commit on their own. */
  use<T>(work: (db: Sql) => PromiseLike<T>): Promise<T>;
  transaction<T>(work: (tx: Sql) => PromiseLike<T>): Promise<T>;
  close(): Promise<void>;
}

const CONNECT_TIMEOUT_MS = 5_000;

// The time limit frees a job's row from a worker that froze while holding it.
// `set local` also works through a pooler in transaction mode.
const BEGIN = "begin; set local idle_in_transaction_session_timeout = '10s'";

// Connection faults, a deadlock, exhausted resources, shutdowns, and a standby that was the primary a moment ago.
const OUTAGE_STATES = /^(08|40P01|53|57P|58|25P03|25006)/;

const unavailable = (cause: unknown) =>
  new LonglineError("unavailable", `Postgres is unavailable: ${messageOf(cause)}`, { cause });

export function openDatabase(url: string, poolSize: number): Database {
  const pool = new pg.Pool({
    connectionString: url,
    max: poolSize,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    idleTimeoutMillis: 60_000,
    keepAlive: true,
    application_name: "longline",
  });
  // A lost connection also fails its query, which is where it is handled.
  pool.on("error", () => {});
  pool.on("connect", (client) => client.on("error", () => {}));

  const sessions = new WeakMap<pg.PoolClient, Sql>();

  async function use<T>(work: (db: Sql, client: pg.PoolClient) => PromiseLike<T>): Promise<T> {
    const client = await pool.connect().catch((cause: unknown) => Promise.reject(unavailable(cause)));
    const db = sessions.get(client) ?? drizzle(client, { casing: "snake_case" });
    sessions.set(client, db);
    try {
      const value = await work(db, client);
      client.release();
      return value;
    } catch (error) {
      // Drizzle's wrapper quotes the parameters, which hold pages and callers' headers.
      const cause = error instanceof DrizzleQueryError ? error.cause : error;
      const alive = await client.query("rollback").then(
        () => true,
        () => false,
      );
      const outage = !alive || (cause instanceof pg.DatabaseError && OUTAGE_STATES.test(cause.code ?? ""));
      client.release(outage);
      throw outage ? unavailable(cause) : cause;
    }
  }

  return {
    use,
    transaction: (work) =>
      use(async (tx, client) => {
        await client.query(BEGIN);
        const value = await work(tx);
        await client.query("commit");
        return value;
      }),
    close: () => pool.end(),
  };
}

/** The rows of a hand-written statement. */
export async function rowsOf<Row>(db: Sql, statement: SQL): Promise<Row[]> {
  return (await db.execute(statement)).rows as Row[];
}

/** One field of every item, as a single array parameter for `unnest` or `any`. */
export function column<Item>(
  items: Item[],
  type: "uuid" | "text" | "int" | "bool",
  pick: (item: Item) => unknown,
): SQL {
  return sql`${sql.param(items.map(pick))}::${sql.raw(type)}[]`;
}

export const inMs = (ms: number | SQL): SQL => sql`(now() + ${ms}::float8 * interval '1 millisecond')`;
