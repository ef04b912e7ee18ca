import { constants } from "node:os";

const LAUNCHER_POLL_MS = 500;
const NPM_LAUNCHES = ["start", "longline", "npx"];

/** Why a command was asked to stop. */
export class Interrupted extends Error {
  readonly exitCode: number;

  constructor(signal: NodeJS.Signals) {
    super(`Stopped by ${signal}.`);
    this.exitCode = 128 + constants.signals[signal];
  }
}

/** The parent, if it is only a wrapper that stands for this process: npm, or bin/longline.js on an older Node. */
export const launcherPid =
  process.env.LONGLINE_LAUNCHER_PID === String(process.ppid) ||
  NPM_LAUNCHES.includes(process.env.npm_lifecycle_event ?? "")
    ? process.ppid
    : undefined;

/** Aborts when the user wants this process to stop. */
export function watchForStop(): AbortSignal {
  const controller = new AbortController();
  // A repeat changes nothing: one Ctrl-C arrives twice, from the terminal and from a wrapper that passes it on.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.on(signal, () => controller.abort(new Interrupted(signal)));
  }
  // A wrapper can die of a signal that it does not pass on. The timer also keeps the process alive until `main` ends.
  setInterval(() => {
    if (launcherPid !== undefined && process.ppid !== launcherPid) controller.abort(new Interrupted("SIGHUP"));
  }, LAUNCHER_POLL_MS);
  return controller.signal;
}

/** Waits for `work`, but throws as soon as `stop` aborts. */
export async function unlessStopped<Value>(stop: AbortSignal, work: Promise<Value>): Promise<Value> {
  const stopped = Promise.withResolvers<never>();
  const abandon = () => stopped.reject(stop.reason);
  if (stop.aborted) abandon();
  stop.addEventListener("abort", abandon);
  try {
    return await Promise.race([stopped.promise, work]);
  } finally {
    stop.removeEventListener("abort", abandon);
  }
}
