import { existsSync } from "node:fs";
import { chown, readdir, stat, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { CommandError } from "../errors.ts";
import { type Command, spawnChild } from "./child.ts";
import { buildFolder, keepSecret, makePrivateDir, newSecret, readIfPresent, remove } from "./files.ts";
import { findPostgres } from "./postgres-binaries.ts";
import { run } from "./processes.ts";
import { type EmbeddedServer, type ServerOptions, startServer } from "./server.ts";
import { lendUserName } from "./user-name.ts";

type Account = Command["account"];

// Postgres refuses to run as root. initdb needs an account with a name, so it gets `nobody`. Other programs run as
// `nobody` too, so the server and its files get an id from the range that systems leave unassigned.
const INIT_ACCOUNT = { uid: 65_534, gid: 65_534 };
const SERVER_ACCOUNT = { uid: 65_432, gid: 65_432 };

const USER = "longline";
const PASSWORD_FILE = "longline-password";
/** After a crash, the old server's sessions hold its shared memory until they notice. */
const MAX_WAIT_AFTER_CRASH_MS = 15_000;

interface PostgresOptions extends ServerOptions {
  /** False gives up surviving a power cut, for speed. */
  durable?: boolean;
  maxConnections?: number;
  /** Start from an empty database. */
  discardData?: boolean;
}

/** Runs Postgres on the data in `dataDir`/postgres, which it creates the first time. */
export async function startPostgres(options: PostgresOptions): Promise<EmbeddedServer> {
  const { durable = true, maxConnections = 50 } = options;
  const dataDir = resolve(options.dataDir);
  const cluster = join(dataDir, "postgres");
  const pidFile = join(cluster, "postmaster.pid");
  const asRoot = process.getuid?.() === 0;
  await makePrivateDir(dataDir);

  return startServer("Postgres", options, async (socketDir) => {
    const binDir = await findPostgres(asRoot ? SERVER_ACCOUNT : undefined);
    if (options.discardData) await remove(cluster);
    if (!existsSync(cluster)) await createCluster({ dataDir, binDir, socketDir, durable, asRoot });
    if (!existsSync(join(cluster, PASSWORD_FILE))) {
      throw new CommandError(`${cluster} is not Longline's database. Set LONGLINE_DATA_DIR to another folder.`);
    }
    const password = await keepSecret(join(cluster, PASSWORD_FILE));
    const account = asRoot ? await accountFor(cluster) : undefined;
    if (account) await chown(socketDir, account.uid, account.gid);

    const settings = {
      listen_addresses: "",
      unix_socket_directories: socketDir,
      unix_socket_permissions: "0700",
      max_connections: maxConnections,
      shared_buffers: "48MB",
      maintenance_work_mem: "32MB",
      min_wal_size: "32MB",
      wal_level: "minimal",
      max_wal_senders: 0,
      max_logical_replication_workers: 0,
      io_method: "sync",
      jit: "off",
      timezone: "UTC",
      fsync: durable ? "on" : "off",
    };
    const args = Object.entries(settings).flatMap(([name, value]) => ["-c", `${name}=${value}`]);
    return {
      url: `postgres://${USER}:${password}@/postgres?host=${socketDir}`,
      command: inCluster(cluster, account, join(binDir, "postgres"), args),
      async tidy() {
        // No server runs here now, but Postgres would think so if a lock file's pid had been given out again.
        const crashed = existsSync(pidFile);
        await Promise.all([remove(pidFile), remove(join(socketDir, ".s.PGSQL.5432.lock"))]);
        return crashed ? MAX_WAIT_AFTER_CRASH_MS : 0;
      },
      isReady: async () => (await readIfPresent(pidFile))?.trimEnd().endsWith("\nready") ?? false,
    };
  });
}

function inCluster(cluster: string, account: Account, file: string, args: string[]): Command {
  // The child enters the folder while it is still root. Through /proc, the account then needs no access to the parent
  // folders, which can stay private.
  const path = account && process.platform === "linux" ? "/proc/self/cwd" : cluster;
  return { file, args: ["-D", path, ...args], cwd: cluster, account, stopSignal: "SIGINT" };
}

/** Data that a user created stays theirs when root runs it. */
async function accountFor(cluster: string): Promise<Account> {
  const { uid, gid } = await stat(cluster);
  if (uid !== 0) return { uid, gid };
  await handToServer(cluster);
  return SERVER_ACCOUNT;
}

async function handToServer(cluster: string): Promise<void> {
  await run("chown", ["-hR", `${SERVER_ACCOUNT.uid}:${SERVER_ACCOUNT.gid}`, cluster]);
}

interface ClusterPlan {
  dataDir: string;
  binDir: string;
  socketDir: string;
  durable: boolean;
  asRoot: boolean;
}

async function createCluster({ dataDir, binDir, socketDir, durable, asRoot }: ClusterPlan): Promise<void> {
  const abandoned = (await readdir(dataDir)).filter((name) => name.startsWith("postgres.draft-"));
  await Promise.all(abandoned.map((name) => remove(join(dataDir, name))));

  await buildFolder(join(dataDir, "postgres"), async (draft) => {
    const account = asRoot ? INIT_ACCOUNT : undefined;
    const password = newSecret();
    const passwordFile = join(socketDir, "password");
    await writeFile(passwordFile, password, { mode: 0o600 });
    if (account) for (const path of [passwordFile, socketDir, draft]) await chown(path, account.uid, account.gid);

    const args = ["-U", USER, "-A", "scram-sha-256", `--pwfile=${passwordFile}`, "-E", "UTF8", "--locale=C"];
    const command = inCluster(draft, account, join(binDir, "initdb"), durable ? args : [...args, "--no-sync"]);
    const initdb = spawnChild({ ...command, env: await lendUserName(socketDir) });
    const exitCode = await initdb.ended;
    if (exitCode !== 0) throw new CommandError(`Could not create the embedded database:\n${initdb.output()}`);
    await remove(passwordFile);
    await writeFile(join(draft, PASSWORD_FILE), `${password}\n`, { mode: 0o600, flag: "wx", flush: true });
    if (account) await handToServer(draft);
  });
}
