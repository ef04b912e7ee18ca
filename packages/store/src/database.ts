import { Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { LonglineError, messageOf } from "@longline/core";
import { DrizzleQueryError, type SQL, sql } from "drizzle-orm";
import type { NodePgDatabase } from "drizzle-orm/node-postgres";
import pg from "pg";
import { createConnectionLine } from "./connection-line.ts";
import { openSession } from "./session.ts";

export type Sql = NodePgDatabase;

export interface Database {
  /** Runs statements that each commit on their own. */
  use<T>(work: (db: Sql) => PromiseLike<T>): Promise<T>;
  transaction<T>(work: (tx: Sql) => PromiseLike<T>): Promise<T>;
  close(): Promise<void>;
}

const CONNECT_TIMEOUT_MS = 5_000;
const MOST_BYTES_A_STATEMENT = 32 * 2 ** 20;
const QUIET_MS = 500;
// A probe's wait is counted in ticks, not on the clock, so that a pause of this process is not blamed on Postgres.
const PROBE = { tickMs: 250, ticks: 12 };

// The time limit frees a job's row from a worker that froze while holding it.
// `set local` also works through a pooler in transaction mode.
// The row locks are written for this isolation level, whatever the server's default is.
const BEGIN = "begin isolation level read committed; set local idle_in_transaction_session_timeout = '10s'";

// Connection faults, exhausted resources, shutdowns, and a standby that was the primary a moment ago.
const OUTAGE_STATES = /^(08|53|57P|58|25P03|25006)/;
// A serialisation failure, a deadlock, `lock_timeout`, `statement_timeout`, and `transaction_timeout`.
const PASSING_STATES = /^(40001|40P01|55P03|57014|25P04)/;

const unavailable = (cause: unknown) =>
  new LonglineError("unavailable", `Postgres is unavailable: ${messageOf(cause)}`, { cause });

/** Whether the server says anything at all to a new connection. A refusal in its own words counts. */
async function speaks(url: string): Promise<boolean> {
  const socket = new Socket().unref();
  const client = new pg.Client({ connectionString: url, stream: () => socket }).on("error", () => {});
  let over = false;
  const greeting = client
    .connect()
    .then(() => client.end())
    .catch(() => {})
    .then(() => {
      over = true;
    });
  for (let tick = 0; tick < PROBE.ticks && !over; tick++) {
    await Promise.race([greeting, sleep(PROBE.tickMs, undefined, { ref: false })]);
  }
  socket.destroy();
  return socket.bytesRead > 0;
}

/**
 * A partition closes no connection, and a time limit on statements would also cut off honest slow ones.
 * So when calls wait and nothing is heard, a new connection asks. If that gets no word either, every connection is
 * dropped, and calls fail at once until the server speaks again.
 */
function watchForSilence(url: string) {
  const sockets = new Set<Socket>();
  const silence = new Error("it does not answer");
  const heard = () => [...sockets].reduce((bytes, socket) => bytes + socket.bytesRead, 0);
  let calls = 0;
  let silent = false;
  let watching = false;
  let closed = false;

  async function watch(): Promise<void> {
    watching = true;
    while (!closed && (calls > 0 || silent)) {
      const before = heard();
      await sleep(QUIET_MS, undefined, { ref: false });
      if (!silent && (calls === 0 || heard() !== before)) continue;
      silent = !(await speaks(url)) && heard() <= before;
      if (silent) for (const socket of sockets) socket.destroy(silence);
    }
    watching = false;
  }

  return {
    newSocket(): Socket {
      const socket = new Socket().once("close", () => sockets.delete(socket));
      sockets.add(socket);
      // For a call that was in line for a connection when the silence was found.
      if (silent) setImmediate(() => socket.destroy(silence));
      return socket;
    },
    async during<T>(call: () => Promise<T>): Promise<T> {
      if (silent) throw unavailable(silence);
      calls++;
      if (!watching) void watch();
      try {
        return await call();
      } finally {
        calls--;
      }
    },
    stop() {
      closed = true;
    },
  };
}

export function openDatabase(url: string, poolSize: number, { prepares = false } = {}): Database {
  const watch = watchForSilence(url);
  const pool = new pg.Pool({
    connectionString: url,
    max: poolSize,
    stream: watch.newSocket,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    idleTimeoutMillis: 60_000,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
    application_name: "longline",
    onConnect(client) {
      // A lost connection also fails its query, which is where it is handled.
      client.on("error", () => {});
    },
  });
  pool.on("error", () => {});

  const sessions = new WeakMap<pg.PoolClient, Sql>();

  async function lend<T>(work: (db: Sql, client: pg.PoolClient) => PromiseLike<T>): Promise<T> {
    const client = await pool.connect().catch((cause: unknown) => Promise.reject(unavailable(cause)));
    try {
      const db = sessions.get(client) ?? (await openSession(client, prepares));
      sessions.set(client, db);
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
      const state = (cause instanceof pg.DatabaseError && cause.code) || "";
      const outage = !alive || OUTAGE_STATES.test(state);
      client.release(outage);
      throw outage || PASSING_STATES.test(state) ? unavailable(cause) : cause;
    }
  }

  const inLine = createConnectionLine(poolSize, CONNECT_TIMEOUT_MS, () => unavailable("no connection became free"));
  const use: typeof lend = (work) => inLine(() => watch.during(() => lend(work)));

  return {
    use,
    transaction: (work) =>
      use(async (tx, client) => {
        await client.query(BEGIN);
        const value = await work(tx);
        await client.query("commit");
        return value;
      }),
    close: () => pool.end().finally(watch.stop),
  };
}

/** The rows of a hand-written statement. */
export async function rowsOf<Row>(db: Sql, statement: SQL): Promise<Row[]> {
  return (await db.execute(statement)).rows as Row[];
}

/** One field of every item, as a single array parameter for `unnest` or `any`. */
export function column<Item>(
  items: Item[],
  type: "uuid" | "text" | "int" | "bool" | "json" | "float8",
  pick: (item: Item) => unknown,
): SQL {
  return sql`${sql.param(items.map(pick))}::${sql.raw(type)}[]`;
}

/**
 * The same for bytes, which an array would spell out in hex. They travel end to end in one raw parameter:
 * put `columns` in the `unnest`, name them `blob_at, blob_bytes`, and select `value`.
 */
export function blobs<Item>(items: Item[], pick: (item: Item) => Buffer | null | undefined) {
  const buffers = items.map(pick);
  let end = 1;
  const starts = buffers.map((buffer) => {
    end += buffer?.length ?? 0;
    return buffer && end - buffer.length;
  });
  const all = Buffer.concat(buffers.flatMap((buffer) => buffer ?? []));
  return {
    columns: sql`${column(starts, "int", (at) => at)}, ${column(buffers, "int", (buffer) => buffer?.length)}`,
    value: sql`substring(${all}::bytea from blob_at for blob_bytes)`,
  };
}

/** Splits rows so that no statement's bytes come near Postgres's limit of 1 GB. */
export function inBatches<Item>(items: Item[], bytesOf: (item: Item) => number): Item[][] {
  const batches: Item[][] = [];
  let bytes = Infinity;
  for (const item of items) {
    if (bytes > MOST_BYTES_A_STATEMENT) {
      batches.push([]);
      bytes = 0;
    }
    batches.at(-1)?.push(item);
    bytes += bytesOf(item);
  }
  return batches;
}

export const inMs = (ms: number | SQL): SQL => sql`(now() + ${ms}::float8 * interval '1 millisecond')`;
