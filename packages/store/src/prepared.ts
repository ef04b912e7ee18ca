import type pg from "pg";

// Parsing and planning are most of what a scrape's small statements cost Postgres.

const MOST_STATEMENTS = 100;
const names = new Map<string, string>();

function nameOf(text: string): string | undefined {
  if (!names.has(text) && names.size < MOST_STATEMENTS) names.set(text, `longline_${names.size}`);
  return names.get(text);
}

/** Makes a new connection prepare each statement once, unless a pooler stands between and may change its session. */
export async function prepareStatements(client: pg.ClientBase): Promise<void> {
  const { rows } = await client.query<{ pid: number }>("select pg_backend_pid() as pid");
  // A pooler greets its clients with process ids of its own making.
  if (rows[0]?.pid !== Reflect.get(client, "processID")) return;
  // A plan is kept, so one made while a table was tiny must not be a scan of it.
  await client.query("set plan_cache_mode = force_generic_plan; set enable_seqscan = off; set jit = off");

  const query = client.query.bind(client) as (config: string | pg.QueryConfig, ...rest: unknown[]) => unknown;
  const named = (config: string | pg.QueryConfig, ...rest: unknown[]) =>
    query(typeof config === "string" ? config : { ...config, name: nameOf(config.text) }, ...rest);
  Object.assign(client, { query: named });
}
