import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf, type Settings } from "@longline/core";
import { keepSecret, makePrivateDir, userDataDir } from "../embedded/files.ts";
import { isLeaving, type Lock, tryLock } from "../embedded/lock.ts";
import { CommandError } from "../errors.ts";
import { tell } from "../output.ts";
import { launcherPid, unlessStopped } from "../stop-signal.ts";

const POLL_MS = 100;

export const dataDirOf = (settings: Settings) => resolve(settings.dataDir ?? userDataDir());

async function inDataDir<Value>(folder: string, work: () => Promise<Value>): Promise<Value> {
  try {
    await makePrivateDir(folder);
    return await work();
  } catch (error) {
    const advice = "Set LONGLINE_DATA_DIR to a folder of your own.";
    throw new CommandError(`Cannot use the data folder ${folder}: ${messageOf(error)}\n${advice}`);
  }
}

export async function secretKeyFor(settings: Settings): Promise<string> {
  if (settings.secretKey) return settings.secretKey;
  const folder = dataDirOf(settings);
  return inDataDir(folder, () => keepSecret(join(folder, "secret-key")));
}

/** Takes the data folder for `up`. It waits for a stack that is stopping, and refuses to join one that runs. */
export async function claimDataDir(folder: string, stop: AbortSignal): Promise<Lock> {
  for (let attempt = 0; ; attempt += 1) {
    const outcome = await inDataDir(folder, () => tryLock(folder, launcherPid));
    if ("lock" in outcome) return outcome.lock;
    const { process, url } = outcome.holder;
    if (!(await isLeaving(outcome.holder))) {
      throw new CommandError(
        `Longline is already running on ${folder} (process ${process.pid}${url ? `, at ${url}` : ""}).\n` +
          "Stop it first, or set LONGLINE_DATA_DIR to another folder to run a second one.",
      );
    }
    if (attempt === 0) tell(`Waiting for the Longline on ${folder} (process ${process.pid}) to stop.`);
    await unlessStopped(stop, sleep(POLL_MS));
  }
}

/**
 * Takes a folder for one command's run. It is never the database of `up`, whose unfinished jobs would otherwise
 * resume under this command's settings, and commands that run at once each get their own.
 */
export async function claimRunDir(dataDir: string): Promise<{ folder: string; lock: Lock; isSpare: boolean }> {
  for (let number = 1; ; number += 1) {
    const folder = join(dataDir, "runs", String(number));
    const outcome = await inDataDir(dataDir, async () => {
      await makePrivateDir(folder);
      return tryLock(folder);
    });
    if ("lock" in outcome) return { folder, lock: outcome.lock, isSpare: number > 1 };
  }
}
