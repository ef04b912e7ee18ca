import { spawn } from "node:child_process";

const OUTPUT_KEPT_CHARS = 2_000;

export interface Command {
  file: string;
  args: string[];
  cwd: string;
  env?: Record<string, string>;
  /** Written to standard input: the way to pass a secret, since every user can read a command line. */
  input?: string;
  account?: { uid: number; gid: number } | undefined;
  /** The signal that makes it shut down cleanly. */
  stopSignal: "SIGINT" | "SIGTERM";
}

export type Child = ReturnType<typeof spawnChild>;

/** Runs a program that a terminal's Ctrl-C does not reach, but that does not outlive this process either. */
export function spawnChild({ file, args, cwd, env, input, account, stopSignal }: Command) {
  const child = spawn(file, args, { cwd, env: { LC_ALL: "C", ...env }, detached: true, ...account });
  const guard = child.pid === undefined ? undefined : spawnGuard(child.pid, stopSignal);
  let output = "";
  let running = true;
  const keep = (text: string) => {
    output = (output + text).slice(-OUTPUT_KEPT_CHARS);
  };
  child.stdout.setEncoding("utf8").on("data", keep);
  child.stderr.setEncoding("utf8").on("data", keep);
  child.on("error", (error) => keep(error.message));
  // If the program ends without reading its input, its exit status reports the failure.
  child.stdin.on("error", () => {}).end(input);
  child.once("exit", () => guard?.dismiss());

  // "close" waits for everything that shares the output pipes, which covers the program's own children.
  const ended = new Promise<number | null>((resolve) => child.once("close", resolve)).then(async (code) => {
    running = false;
    await guard?.ended;
    return code;
  });

  return {
    pid: child.pid,
    ended,
    isRunning: () => running,
    output: () => output.trim(),
    signal: (signal: NodeJS.Signals) => void child.kill(signal),
  };
}

/** A shell that waits on a pipe from this process. If the pipe just closes, we were killed: it stops the program. */
function spawnGuard(pid: number, signal: Command["stopSignal"]) {
  const script = `read line || kill -s ${signal.slice("SIG".length)} ${pid}`;
  const guard = spawn("/bin/sh", ["-c", script], {
    cwd: "/",
    env: {},
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  });
  // The guard is optional. Without it, the next start stops what was left behind.
  guard.on("error", () => {});
  guard.stdin.on("error", () => {});
  return {
    ended: new Promise((resolve) => guard.once("close", resolve)),
    dismiss: () => guard.stdin.end("\n"),
  };
}
