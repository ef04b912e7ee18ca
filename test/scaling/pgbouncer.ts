import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { chmod, mkdir, mkdtemp, readdir, rename, rm, stat, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import pg from "pg";
import { freshHost } from "../support/site.ts";
import { runServer } from "./servers.ts";

const run = promisify(execFile);
const PACKAGES = ["pgbouncer", "libevent-2.1-7", "libc-ares2"];
const CACHE = fileURLToPath(new URL("../../node_modules/.cache/pgbouncer", import.meta.url));
const PORT = 16_432;

/** From PATH, or else downloaded once with apt. */
async function findPgBouncer() {
  const installed = process.env.PATH?.split(delimiter).map((folder) => join(folder, "pgbouncer"));
  const file = installed?.find(existsSync);
  if (file) return { file, env: {} };
  if (!existsSync(CACHE)) await unpack();
  const libraries = (await readdir(join(CACHE, "usr/lib"))).map((folder) => join(CACHE, "usr/lib", folder));
  return { file: join(CACHE, "usr/sbin/pgbouncer"), env: { LD_LIBRARY_PATH: libraries.join(delimiter) } };
}

async function unpack(): Promise<void> {
  await mkdir(join(CACHE, ".."), { recursive: true });
  const cwd = await mkdtemp(`${CACHE}-`);
  try {
    await run("apt-get", ["download", ...PACKAGES], { cwd });
    for (const archive of await readdir(cwd)) await run("dpkg", ["-x", archive, "root"], { cwd });
    await rename(join(cwd, "root"), CACHE);
  } catch (cause) {
    throw new Error("Could not download pgbouncer. On Debian 12, run apt-get update; or put it on PATH.", { cause });
  } finally {
    await rm(cwd, { recursive: true, force: true });
  }
}

/** A PgBouncer in transaction mode in front of one database. */
export async function startPgBouncer(databaseUrl: string, poolSize: number) {
  const { file, env } = await findPgBouncer();
  const { host, port, user, password, database } = new pg.Client(databaseUrl);
  const address = freshHost();
  const cwd = await mkdtemp(join(tmpdir(), "longline-pgbouncer-"));
  await chmod(cwd, 0o755);
  const config = [
    "[databases]",
    `longline = host=${host} port=${port} dbname=${database} user=${user}${password ? ` password=${password}` : ""}`,
    "[pgbouncer]",
    `listen_addr = ${address}`,
    `listen_port = ${PORT}`,
    "unix_socket_dir =",
    "auth_type = scram-sha-256",
    "auth_file = users.txt",
    "pool_mode = transaction",
    `default_pool_size = ${poolSize}`,
    "stats_users = longline",
    // Wipes the session after each transaction, so that code which relies on session state fails every time.
    "server_reset_query_always = 1",
  ];
  await writeFile(join(cwd, "pgbouncer.ini"), `${config.join("\n")}\n`);
  await writeFile(join(cwd, "users.txt"), '"longline" "secret"\n');
  // It refuses to run as root, and so does Postgres: it runs as the owner of that socket's folder.
  const { uid, gid } = await stat(host);
  const kill = await runServer(file, ["pgbouncer.ini"], { cwd, env, uid, gid }, address, PORT);
  const urlOf = (name: string) => `postgres://longline:secret@${address}:${PORT}/${name}`;
  return {
    url: urlOf("longline"),
    consoleUrl: urlOf("pgbouncer"),
    close: () => kill().then(() => rm(cwd, { recursive: true, force: true })),
  };
}
