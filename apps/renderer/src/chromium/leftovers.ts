import { lstat, mkdtemp, readdir, readlink, rm, symlink } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { commandLineOf, listProcesses } from "./processes.ts";

const RUN = /^longline-run-(\d+)-/;
const PROFILE = /--user-data-dir=.*?(playwright_chromiumdev_profile-\w+)/;
const remove = (path: string) => rm(path, { recursive: true, force: true, maxRetries: 3 });
// A restarted container gives its worker the same process id, so the id alone does not make a folder ours.
const ours = new Set<string>();

/** A browser's temporary folder. It names the worker and the profile, so that both can be cleared after a `kill -9`. */
export async function createRunFolder() {
  const path = await mkdtemp(join(tmpdir(), `longline-run-${process.pid}-`));
  ours.add(path);
  return {
    path,
    /** Playwright chooses the profile's folder, and tells only the browser. */
    async noteProfileOf(pid: number): Promise<void> {
      const profile = PROFILE.exec(await commandLineOf(pid))?.[1];
      if (profile) await symlink(join("..", profile), join(path, "profile"));
    },
    remove: () => remove(path).finally(() => ours.delete(path)),
  };
}

/** Removes this user's folders and profiles whose worker has died. */
export async function removeLeftovers(): Promise<void> {
  const names = (await readdir(tmpdir())).filter((name) => RUN.test(name));
  const living = (await listProcesses()).filter(({ pid, isZombie }) => !isZombie && pid !== process.pid);
  for (const name of names) {
    const path = join(tmpdir(), name);
    if (ours.has(path) || living.some(({ pid }) => pid === Number(RUN.exec(name)?.[1]))) continue;
    const stats = await lstat(path).catch(() => undefined);
    if (!stats?.isDirectory() || stats.uid !== process.getuid?.()) continue;
    const profile = basename(await readlink(join(path, "profile")).catch(() => ""));
    if (profile.startsWith("playwright_")) await remove(join(tmpdir(), profile));
    await remove(path);
  }
}
