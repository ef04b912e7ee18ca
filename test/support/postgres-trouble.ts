import pg from "pg";
import { query } from "./stores.ts";

export const SQLSTATE = { serialisationFailure: "40001", deadlock: "40P01" };

/** Runs `meanwhile` while another transaction holds a job's row. */
export async function whileJobIsLocked<Value>(databaseUrl: string, jobId: string, meanwhile: () => Promise<Value>) {
  const client = new pg.Client(databaseUrl);
  await client.connect();
  try {
    // The database may have limits that are meant for Longline's sessions.
    await client.query("set lock_timeout = 0; set statement_timeout = 0");
    await client.query("begin isolation level read committed");
    const { rowCount } = await client.query("select from jobs where id = $1 for update", [jobId]);
    if (rowCount !== 1) throw new Error(`There is no job ${jobId} to lock.`);
    return await meanwhile();
  } finally {
    await client.end();
  }
}

/** Gives a setting to the sessions that start from now on. */
export async function setForDatabase(databaseUrl: string, setting: string, value: string): Promise<void> {
  const [row] = await query(databaseUrl, "select current_database() as name");
  await query(databaseUrl, `alter database "${row?.name}" set ${setting} = '${value}'`);
}

/** Makes the next `times` attempts to store a result fail with `sqlState`. Gives a way to count all the attempts. */
export async function refuseResults(databaseUrl: string, sqlState: string, times: number) {
  const name = `refuse_${sqlState}`;
  // A sequence, because its count survives the rollback.
  await query(
    databaseUrl,
    `create sequence ${name};
    create function ${name}() returns trigger language plpgsql as $$ begin
      if nextval('${name}') <= ${times} then raise 'Refused on purpose' using errcode = '${sqlState}'; end if;
      return new;
    end $$;
    create trigger ${name} before insert on results for each row execute function ${name}()`,
  );
  return async () => Number((await query(databaseUrl, `select last_value from ${name}`))[0]?.last_value);
}
