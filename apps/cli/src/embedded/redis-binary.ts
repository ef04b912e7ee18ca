import { existsSync } from "node:fs";
import { access, constants, mkdir, symlink } from "node:fs/promises";
import { delimiter, isAbsolute, join } from "node:path";
import { messageOf } from "@longline/core";
import { CommandError } from "../errors.ts";
import { unpackDebianPackages } from "./debian.ts";
import { buildFolder, readIfPresent, remove, userCacheDir } from "./files.ts";
import { run } from "./processes.ts";

const OLDEST_MAJOR_VERSION = 7;
/** Debian's redis-server package holds only a link to a program in redis-tools. */
const DEBIAN_PACKAGES = ["redis-tools", "libjemalloc2", "liblzf1", "libatomic1"];

const INSTALL_COMMANDS: Record<string, string> = {
  darwin: "brew install redis",
  debian: "sudo apt-get install redis-server",
  ubuntu: "sudo apt-get install redis-server",
  fedora: "sudo dnf install valkey",
  rhel: "sudo dnf install valkey",
  alpine: "sudo apk add redis",
  arch: "sudo pacman -S valkey",
  suse: "sudo zypper install redis",
  nixos: "nix-env -iA nixos.redis",
  gentoo: "sudo emerge dev-db/redis",
};

export interface RedisBinary {
  file: string;
  env: Record<string, string>;
}

export interface RedisSearch {
  /** Where to unpack when the user's cache folder cannot be written. */
  dataDir: string;
  notify?(message: string): void;
  /** Gives up on a download. */
  signal?: AbortSignal;
}

/** Finds Redis 7+ or Valkey on PATH. Failing that, it unpacks the system's own package once, installing nothing. */
export async function findRedis(search: RedisSearch): Promise<RedisBinary> {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(isAbsolute);
  for (const file of folders.flatMap((folder) => [join(folder, "redis-server"), join(folder, "valkey-server")])) {
    if (existsSync(file) && (await isUsable({ file, env: {} }))) return { file, env: {} };
  }

  const family = await systemFamily();
  let reason = "";
  if (family.includes("debian") || family.includes("ubuntu")) {
    try {
      return await cachedOrUnpacked(await cacheDir(search.dataDir), search);
    } catch (error) {
      reason = `\nUnpacking it failed: ${messageOf(error).trim()}`;
    }
  }
  throw new CommandError(
    `Longline needs Redis 7 or later, or Valkey, and found neither.${reason}\n${installAdvice(family)}`,
  );
}

/** `family` names the system, and then those it derives from. */
export function installAdvice(family: string[]): string {
  const command = family.map((name) => INSTALL_COMMANDS[name]).find(Boolean);
  const advice = "Set REDIS_URL to a server of your own, or install one";
  return command ? `${advice}:\n\n  ${command}` : `${advice} so that redis-server is on PATH.`;
}

async function systemFamily(): Promise<string[]> {
  if (process.platform !== "linux") return [process.platform];
  const release = (await readIfPresent("/etc/os-release")) ?? "";
  return ["ID", "ID_LIKE"].flatMap(
    (key) => new RegExp(`^${key}=["']?([^"'\n]*)`, "m").exec(release)?.[1]?.split(" ") ?? [],
  );
}

async function isUsable({ file, env }: RedisBinary): Promise<boolean> {
  const answer = await run(file, ["--version"], { env }).catch(() => undefined);
  return Number(/\bv=(\d+)\./.exec(answer?.stdout ?? "")?.[1]) >= OLDEST_MAJOR_VERSION;
}

async function cacheDir(fallback: string): Promise<string> {
  try {
    await mkdir(userCacheDir(), { recursive: true, mode: 0o700 });
    await access(userCacheDir(), constants.W_OK);
    return userCacheDir();
  } catch {
    return fallback;
  }
}

const unpackedIn = (folder: string): RedisBinary => ({
  file: join(folder, "redis-server"),
  env: { LD_LIBRARY_PATH: join(folder, "libraries") },
});

async function cachedOrUnpacked(cache: string, { notify, signal }: RedisSearch): Promise<RedisBinary> {
  const folder = join(cache, `redis-${process.arch}`);
  if (existsSync(folder)) {
    if (await isUsable(unpackedIn(folder))) return unpackedIn(folder);
    // An upgrade of the system can take away a library that it needs.
    await remove(folder);
  }
  notify?.(`Unpacking Redis into ${folder}. This happens once.`);
  await buildFolder(folder, (draft) => unpack(draft, signal));
  return unpackedIn(folder);
}

async function unpack(folder: string, signal: AbortSignal | undefined): Promise<void> {
  await unpackDebianPackages(DEBIAN_PACKAGES, folder, signal);
  // One program does several jobs, and picks by the name that it is called with.
  await symlink("root/usr/bin/redis-check-rdb", join(folder, "redis-server"));
  if (!(await isUsable(unpackedIn(folder)))) throw new Error("this system's package is too old, or does not run.");
}
