import { ignoreOutage } from "@longline/core";
import { sql } from "drizzle-orm";
import { FIRST_RELEASE_NAME } from "./connection/target.ts";
import type { Context } from "./context.ts";
import type { Database } from "./database.ts";
import { clusterFacts } from "./schema.ts";
import { NOW, rowsOf, type Sql } from "./sql.ts";

/** What shows that processes of the first release may still run, as they do until a rolling upgrade ends. */
export type Signs = { isInDatabase: boolean; wasSeen: boolean };

const SESSIONS = sql`
  select from pg_stat_activity where datname = current_database() and application_name = ${FIRST_RELEASE_NAME}`;

export const SIGNS = sql`
  exists (${SESSIONS}) as "isInDatabase",
  exists (
    select from cluster_facts where case when name = 'first-release' then updated_at + value::interval > now() end
  ) as "wasSeen"`;

// A session is another schema's if its role cannot write our jobs, or can write those of another cluster in `public`.
// This is not among the `SIGNS`, which every process reads every 2 s, because it is costly to plan.
const OUR_SESSIONS = sql`${SESSIONS}
  and exists (select from pg_roles where pg_has_role(usesysid, oid, 'member') and has_table_privilege(oid, 'jobs', 'insert'))
  and not exists (
    select from pg_class
    where relname = 'longline_migrations' and relnamespace = to_regnamespace('public')
      and oid <> 'longline_migrations'::regclass and has_table_privilege(usesysid, oid, 'insert'))`;

// A pooler names each of its sessions after the last client that used it, so an idle process shows there only now and
// then. It gives the name with SET, which is how one is told from a direct connection.
const REMEMBERED_FOR = sql<string>`(
  select case source when 'client' then '10 seconds' else '15 minutes' end from pg_settings where name = 'application_name'
)`;

const hasOurSession = async (db: Sql) => (await rowsOf(db, OUR_SESSIONS)).length > 0;

async function readSigns(db: Sql): Promise<Signs> {
  const [signs] = (await rowsOf<Signs>(db, sql`select ${SIGNS}`)) as [Signs];
  return signs;
}

/** Whether the signs are of this cluster. A session is noted, so that all processes agree although sessions come and go. */
export async function confirmSigns(database: Database, { isInDatabase, wasSeen }: Signs): Promise<boolean> {
  if (!isInDatabase || !(await database.use(hasOurSession))) return wasSeen;
  const noting = database.use((db) =>
    db
      .insert(clusterFacts)
      .values({ name: "first-release", value: REMEMBERED_FOR })
      .onConflictDoUpdate({ target: clusterFacts.name, set: { value: sql`excluded.value`, updatedAt: NOW } }),
  );
  // A Postgres that takes no writes must not keep a role from starting.
  await noting.catch(ignoreOutage);
  return true;
}

/** Whether a process of the first release has a session here, or had one so lately that it may still run. */
export const isFirstReleaseConnected = async ({ database }: Pick<Context, "database">): Promise<boolean> =>
  confirmSigns(database, await database.use(readSigns));

/** The same within a transaction. It notes nothing, as the row's lock would be held until the commit. */
export async function seesFirstRelease(tx: Sql): Promise<boolean> {
  const { isInDatabase, wasSeen } = await readSigns(tx);
  return wasSeen || (isInDatabase && (await hasOurSession(tx)));
}
