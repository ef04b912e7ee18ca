import type { FaultCause } from "@longline/core";
import { getTableName, is, sql } from "drizzle-orm";
import { PgTable } from "drizzle-orm/pg-core";
import * as cache from "./cache/schema.ts";
import * as changes from "./changes/schema.ts";
import { type Database, sqlStateOf } from "./database.ts";
import * as destinations from "./destinations/schema.ts";
import * as frontier from "./frontier/schema.ts";
import * as monitors from "./monitors/schema.ts";
import * as outbox from "./outbox/schema.ts";
import * as results from "./results/schema.ts";
import * as jobs from "./schema.ts";
import * as series from "./series/schema.ts";
import * as skips from "./skips/schema.ts";
import { arrayOf, rowsOf } from "./sql.ts";
import * as tasks from "./tasks/schema.ts";
import * as teams from "./teams/schema.ts";
import * as traps from "./traps/schema.ts";

type Cause = FaultCause<"postgres">;
type Pools = Record<"shared" | "scrapes" | "renewals", Database>;

const SCHEMAS = [
  cache,
  changes,
  destinations,
  frontier,
  jobs,
  monitors,
  outbox,
  results,
  series,
  skips,
  tasks,
  teams,
  traps,
];
export const TABLE_NAMES = SCHEMAS.flatMap((schema): unknown[] => Object.values(schema))
  .filter((value) => is(value, PgTable))
  .map(getTableName);

const DISK_FULL = "53100";
const TOO_MANY_CONNECTIONS = "53300";
// A refused login, a database that is gone, and a missing right.
const NO_ACCESS = /^(28|3D000|42501)/;
// A disk that is nearly full takes some writes and refuses others, which must not look like a recovery each time.
const FULL_FOR_MS = 5_000;

// `alter database` and `alter role` reach only new sessions, so their setting is read from the catalogue, where the
// most specific one wins.
const STANDING = sql`
  select pg_is_in_recovery() as "isStandby",
    current_setting('transaction_read_only')::bool or coalesce((
      select split_part(setting, '=', 2)::bool from pg_db_role_setting, unnest(setconfig) as setting
      where setting like 'default_transaction_read_only=%'
        and setdatabase in (0, (select oid from pg_database where datname = current_database()))
        and setrole in (0, (select oid from pg_roles where rolname = session_user))
      order by setrole = 0, setdatabase = 0 limit 1
    ), false) as "isReadOnly",
    bool_and(coalesce(has_table_privilege(id, 'select'), false)) as "mayRead",
    bool_and(has_table_privilege(id, 'insert') and has_table_privilege(id, 'update')
      and has_table_privilege(id, 'delete')) as "mayWrite"
  from unnest(${arrayOf(TABLE_NAMES, "text", (name) => name)}) as name, to_regclass(name) as id`;

function causeOf(error: unknown): Cause {
  const state = sqlStateOf(error);
  if (state === TOO_MANY_CONNECTIONS) return "no_connections";
  return NO_ACCESS.test(state) ? "no_access" : "unreachable";
}

async function readStanding(database: Database): Promise<Cause | undefined> {
  type Standing = Record<"isStandby" | "isReadOnly" | "mayRead" | "mayWrite", boolean>;
  const [standing] = await database.use((db) => rowsOf<Standing>(db, STANDING));
  if (!standing?.mayRead) return "no_access";
  if (standing.isStandby) return "standby";
  if (standing.isReadOnly) return "read_only_setting";
  return standing.mayWrite ? undefined : "no_write_rights";
}

/** Has Postgres write a temporary file of about a megabyte, which needs no right, makes no WAL and leaves nothing. */
function hasDiskSpace(database: Database): Promise<boolean> {
  const spilling = database.transaction(async (tx) => {
    await tx.execute(sql`set local work_mem = '64kB'`);
    await tx.execute(sql`select count(*) from generate_series(1, 75000)`);
  });
  return spilling.then(
    () => true,
    (error: unknown) => sqlStateOf(error) !== DISK_FULL,
  );
}

/**
 * Finds out whether Postgres would take a write, without making one. No query shows a full disk, or that a new session
 * would be refused, so those are learnt from the failures of the calls that go through the `pools` given back.
 */
export function watchWrites(pools: Pools) {
  const refused = new Set<Database>();
  let fullUntil: number | undefined;

  function watched(pool: Database): Database {
    function note(error: unknown): never {
      if (sqlStateOf(error) === DISK_FULL) fullUntil = performance.now() + FULL_FOR_MS;
      else if (causeOf(error) !== "unreachable") refused.add(pool);
      throw error;
    }
    return {
      ...pool,
      use: (work) => pool.use(work).catch(note),
      transaction: (work) => pool.transaction(work).catch(note),
    };
  }

  /** Throws if the pool was refused a connection, and still has none. */
  async function tryAgain(pool: Database): Promise<void> {
    if (!refused.has(pool)) return;
    await pool.use((db) => db.execute(sql`select 1`));
    refused.delete(pool);
  }

  async function isDiskFull(): Promise<boolean> {
    if (fullUntil === undefined) return false;
    if (performance.now() < fullUntil) return true;
    fullUntil = (await hasDiskSpace(pools.renewals)) ? undefined : performance.now() + FULL_FOR_MS;
    return fullUntil !== undefined;
  }

  async function findFault(): Promise<Cause | undefined> {
    // On the renewals' connection, where it waits behind no request and no commit.
    const cause = await readStanding(pools.renewals);
    await tryAgain(pools.shared);
    if (cause) return cause;
    for (const pool of Object.values(pools)) pool.closeReadOnly();
    if (await isDiskFull()) return "disk_full";
    return tryAgain(pools.scrapes).then(
      () => undefined,
      () => "few_connections",
    );
  }

  return {
    pools: { shared: watched(pools.shared), scrapes: watched(pools.scrapes), renewals: watched(pools.renewals) },
    check: {
      /** Why Postgres takes no work, or undefined if it does. It never throws. */
      findFault: () => findFault().catch(causeOf),
      /** Has the next `findFault` try the disk, which another process has found full. */
      suspectFullDisk(): void {
        fullUntil ??= 0;
      },
    },
  };
}
