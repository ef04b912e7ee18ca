import { randomBytes, randomUUID } from "node:crypto";
import { chmod, link, mkdir, mkdtemp, readdir, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { homedir, tmpdir } from "node:os";
import { dirname, isAbsolute, join } from "node:path";
import { hasCode } from "../errors.ts";

function userFolder(xdgValue: string | undefined, onMac: string, elsewhere: string): string {
  if (xdgValue && isAbsolute(xdgValue)) return join(xdgValue, "longline");
  return join(homedir(), process.platform === "darwin" ? onMac : elsewhere, "longline");
}

export const userDataDir = () => userFolder(process.env.XDG_DATA_HOME, "Library/Application Support", ".local/share");
export const userCacheDir = () => userFolder(process.env.XDG_CACHE_HOME, "Library/Caches", ".cache");

export const newSecret = () => randomBytes(32).toString("hex");

/** A folder that is already in use for something, such as a home or /tmp, keeps its permissions. */
export async function makePrivateDir(path: string): Promise<void> {
  await mkdir(path, { recursive: true, mode: 0o700 });
  const { uid, mode } = await stat(path);
  const sticky = (mode & 0o1000) !== 0;
  if (uid === process.getuid?.() && !sticky && (await readdir(path)).length === 0) await chmod(path, 0o700);
}

/** A socket's path is limited to about 100 bytes, so sockets cannot live in the data folder. */
export async function makeSocketDir(server: string): Promise<string> {
  const usable = /^\/[\w./-]{1,55}$/.test(tmpdir()) && (process.getuid?.() !== 0 || (await anyoneCanEnter(tmpdir())));
  return mkdtemp(join(usable ? tmpdir() : "/tmp", `longline-${server}-`));
}

async function anyoneCanEnter(path: string): Promise<boolean> {
  if (((await stat(path)).mode & 0o001) === 0) return false;
  return path === dirname(path) || anyoneCanEnter(dirname(path));
}

export async function readIfPresent(path: string): Promise<string | undefined> {
  try {
    return await readFile(path, "utf8");
  } catch (error) {
    if (hasCode(error, "ENOENT", "ENOTDIR", "ESRCH")) return undefined;
    throw error;
  }
}

/** Reads a note, a JSON file about running processes. One that a power cut has damaged counts as absent. */
export async function readNote<Note>(path: string): Promise<Note | undefined> {
  const text = await readIfPresent(path);
  try {
    return text === undefined ? undefined : (JSON.parse(text) as Note);
  } catch {
    return undefined;
  }
}

/** Replaces a note in one step, so that no reader sees half of it. */
export async function writeNote(path: string, note: unknown, draft = `${path}.draft`): Promise<void> {
  await writeFile(draft, JSON.stringify(note), { mode: 0o600 });
  await rename(draft, path);
}

/** Reads a secret, and makes it first if there is none. Processes that race all get the same one. */
export async function keepSecret(path: string): Promise<string> {
  const kept = await readIfPresent(path);
  if (kept !== undefined) return kept.trim();
  const draft = `${path}.${randomUUID()}`;
  try {
    await writeFile(draft, `${newSecret()}\n`, { mode: 0o600, flush: true });
    await link(draft, path);
  } catch (error) {
    if (!hasCode(error, "EEXIST")) throw error;
  } finally {
    await remove(draft);
  }
  return keepSecret(path);
}

export const remove = (path: string) => rm(path, { recursive: true, force: true, maxRetries: 3 });

/** Builds a folder under another name and then moves it into place, so that it is either whole or absent. */
export async function buildFolder(path: string, build: (draft: string) => Promise<void>): Promise<void> {
  const draft = await mkdtemp(`${path}.draft-`);
  try {
    await build(draft);
    await rename(draft, path).catch((error: unknown) => {
      // Another process built the same thing first.
      if (!hasCode(error, "ENOTEMPTY", "EEXIST")) throw error;
    });
  } finally {
    await remove(draft);
  }
}
