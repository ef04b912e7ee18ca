import { existsSync } from "node:fs";
import { lstat, mkdir, mkdtemp, readdir, realpath, rename, rm } from "node:fs/promises";
import { dirname, join } from "node:path";

const WRITABLE_BY_OTHERS = 0o022;
const STICKY = 0o1000;
const DRAFT = "draft-";
const ABANDONED_MS = 3_600_000;

/** Makes the first of these folders that no other user can write to or swap for another, and gives its real path. */
export async function privateFolder(candidates: string[]): Promise<string> {
  for (const candidate of candidates) {
    const folder = await mkdir(candidate, { recursive: true, mode: 0o700 })
      .then(() => claim(candidate))
      .catch(() => undefined);
    if (folder) return folder;
  }
  throw new Error(`none of ${candidates.join(", ")} is a folder that this user alone can write to`);
}

async function claim(candidate: string): Promise<string | undefined> {
  const self = process.getuid?.();
  const own = await lstat(candidate);
  if (!own.isDirectory() || own.uid !== self || own.mode & WRITABLE_BY_OTHERS) return undefined;
  const folder = await realpath(candidate);
  for (let path = folder; path !== dirname(path); path = dirname(path)) {
    const { uid, mode } = await lstat(dirname(path));
    if ((uid !== self && uid !== 0) || (mode & WRITABLE_BY_OTHERS && !(mode & STICKY))) return undefined;
  }
  return folder;
}

/** Fills `parent/name` unless it is there. It appears whole or not at all, however many processes try at once. */
export async function fillOnce(parent: string, name: string, fill: (draft: string) => Promise<void>): Promise<string> {
  const folder = join(parent, name);
  if (existsSync(folder)) return folder;
  await removeAbandonedDrafts(parent);
  const draft = await mkdtemp(join(parent, DRAFT));
  try {
    await fill(draft);
    await rename(draft, folder);
  } catch (error) {
    if (!existsSync(folder)) throw error;
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
  return folder;
}

async function removeAbandonedDrafts(parent: string): Promise<void> {
  for (const name of (await readdir(parent)).filter((entry) => entry.startsWith(DRAFT))) {
    const stats = await lstat(join(parent, name)).catch(() => undefined);
    if (stats && Date.now() - stats.mtimeMs > ABANDONED_MS)
      await rm(join(parent, name), { recursive: true, force: true });
  }
}
