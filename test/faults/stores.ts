import pg from "pg";
import type { createOwnServers } from "../support/services.ts";

type Servers = Awaited<ReturnType<typeof createOwnServers>>;
export type StoreName = "postgres" | "redis";
export type Outage = "crashed" | "frozen";

function signalAll(pids: number[], signal: NodeJS.Signals): void {
  for (const pid of pids) {
    try {
      process.kill(pid, signal);
    } catch (error) {
      // A session may have ended since it was listed.
      if ((error as NodeJS.ErrnoException).code !== "ESRCH") throw error;
    }
  }
}

/** Stops every process of a server, and gives their ids. Postgres has one for each session. */
async function freeze(servers: Servers, name: StoreName): Promise<number[]> {
  const main = servers[name].pid();
  if (main === undefined) throw new Error(`${name} is not running.`);
  if (name === "redis") {
    signalAll([main], "SIGSTOP");
    return [main];
  }
  const client = new pg.Client(servers.databaseUrl);
  await client.connect();
  // First, so that no session starts after the list is made.
  signalAll([main], "SIGSTOP");
  const { rows } = await client.query("select pid from pg_stat_activity where pid <> pg_backend_pid()");
  await client.end();
  const sessions = rows.map((row) => row.pid);
  signalAll(sessions, "SIGSTOP");
  return [main, ...sessions];
}

/**
 * Runs `meanwhile` while a store is out. A frozen one keeps its connections and says nothing, like one behind a
 * network partition. A crashed one has all its processes killed: Redis comes back empty, Postgres replays its log.
 */
export async function duringOutage(servers: Servers, name: StoreName, outage: Outage, meanwhile: () => Promise<void>) {
  const pids = await freeze(servers, name);
  if (outage === "crashed") {
    signalAll(pids.slice(1), "SIGKILL");
    await servers[name].crash();
  }
  try {
    await meanwhile();
  } finally {
    if (outage === "crashed") await servers[name].restart();
    else signalAll(pids, "SIGCONT");
  }
}
