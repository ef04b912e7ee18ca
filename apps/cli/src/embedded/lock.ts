import { randomUUID } from "node:crypto";
import { mkdir, readdir, rename, rmdir } from "node:fs/promises";
import { join } from "node:path";
import { hasCode } from "../errors.ts";
import { readNote, remove, writeNote } from "./files.ts";
import { identify, isRunning, type ProcessIdentity } from "./processes.ts";

// The lock is a folder with one note in it, named for its holder. Renaming a folder succeeds only over an absent or
// empty one, and a dead holder's note is removed by its own name. So of any processes that race, exactly one wins.

interface Holder {
  process: ProcessIdentity;
  /** The wrapper that started the holder. Once that is gone, the holder is about to stop. */
  launcher?: ProcessIdentity | undefined;
  /** Set once the holder answers requests. */
  url?: string;
  stopping?: boolean;
}

export interface Lock {
  /** The last holder was killed. */
  recovered: boolean;
  announce(news: Pick<Holder, "url" | "stopping">): Promise<void>;
  release(): Promise<void>;
}

const lockIn = (folder: string) => join(folder, "lock");

/** Takes the folder for this process, or says who has it. */
export async function tryLock(folder: string, launcherPid?: number): Promise<{ lock: Lock } | { holder: Holder }> {
  const name = randomUUID();
  const draft = join(folder, `lock-${name}`);
  const path = join(lockIn(folder), name);
  const self = {
    process: await identify(process.pid),
    launcher: launcherPid === undefined ? undefined : await identify(launcherPid),
  };
  await mkdir(draft, { mode: 0o700 });
  try {
    await writeNote(join(draft, name), self);
    let recovered = false;
    while (!(await moveOntoEmpty(draft, lockIn(folder)))) {
      const { holder, stale } = await inspect(folder);
      if (holder) return { holder };
      await Promise.all(stale.map(remove));
      recovered ||= stale.length > 0;
    }
    return {
      lock: {
        recovered,
        announce: (news) => writeNote(path, { ...self, ...news }, draft),
        async release() {
          await remove(path);
          await rmdir(lockIn(folder)).catch(unless("ENOTEMPTY", "EEXIST", "ENOENT"));
        },
      },
    };
  } finally {
    await remove(draft);
  }
}

export async function findHolder(folder: string): Promise<Holder | undefined> {
  return (await inspect(folder)).holder;
}

export async function isLeaving({ stopping, launcher }: Holder): Promise<boolean> {
  return stopping === true || (launcher !== undefined && !(await isRunning(launcher)));
}

async function inspect(folder: string): Promise<{ holder?: Holder; stale: string[] }> {
  const names = (await readdir(lockIn(folder)).catch(unless("ENOENT", "ENOTDIR"))) ?? [];
  const paths = names.map((name) => join(lockIn(folder), name));
  for (const path of paths) {
    const holder = await readNote<Holder>(path);
    if (holder?.process && (await isRunning(holder.process))) return { holder, stale: [] };
  }
  return { stale: paths };
}

async function moveOntoEmpty(from: string, to: string): Promise<boolean> {
  return (await rename(from, to).then(() => true, unless("ENOTEMPTY", "EEXIST"))) ?? false;
}

function unless(...codes: string[]) {
  return (error: unknown): undefined => {
    if (!hasCode(error, ...codes)) throw error;
  };
}
