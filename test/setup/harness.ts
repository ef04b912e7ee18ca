import { execFileSync, spawn } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { identify, isRunning, type ProcessIdentity } from "@longline/cli";
import { onTestFinished } from "vitest";
import { until } from "../support/wait.ts";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export type Env = Record<string, string>;

/** A folder that only this user can enter, removed when the test ends. */
export function scratchDir(): string {
  const folder = mkdtempSync(join(tmpdir(), "longline-setup-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs a program in a process group of its own, as a shell does, and stops it when the test ends. */
export function start(file: string, args: string[], env: Env = {}, cwd = ROOT) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(LONGLINE_.*|PORT|HOST|DATABASE_URL|REDIS_URL|npm_lifecycle_event)$/.test(name),
  );
  const child = spawn(file, args, {
    cwd,
    env: { ...Object.fromEntries(inherited), PORT: "0", LONGLINE_ALLOW_NETWORKS: "127.0.0.0/8", ...env },
    detached: true,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const written = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text: string) => {
      written[name] += text;
    });
  }
  let running = true;
  const ended = new Promise<typeof written & { code: number | null }>((resolve) => {
    child.once("close", (code) => {
      running = false;
      resolve({ code, ...written });
    });
  });
  const stop = (signal: NodeJS.Signals = "SIGTERM") => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(async () => void (await stop()));

  async function waitFor(pattern: RegExp): Promise<string> {
    const what = () => `${pattern}, with this written:\n${written.stdout}${written.stderr}`;
    const match = await until(what, () => {
      const found = pattern.exec(written.stdout + written.stderr);
      if (!found && !running) throw new Error(`The process ended before ${what()}`);
      return found;
    });
    return match[1] ?? match[0];
  }
  return { child, pid: Number(child.pid), written, ended, stop, waitFor, url: () => waitFor(/running at (\S+)\n/) };
}

export const longline = (args: string[], env: Env = {}) =>
  start(process.execPath, [join(ROOT, "bin/longline.js"), ...args], env);

function listProcesses(): { pid: number; parent: number; command: string }[] {
  if (process.platform !== "linux") {
    const table = execFileSync("ps", ["-Aww", "-o", "pid=,ppid=,command="], { encoding: "utf8" });
    return [...table.matchAll(/^ *(\d+) +(\d+) (.*)$/gm)].map(([, pid, parent, command = ""]) => ({
      pid: Number(pid),
      parent: Number(parent),
      command,
    }));
  }
  return readdirSync("/proc").flatMap((pid) => {
    try {
      const parent = Number(/^PPid:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]);
      return /^\d+$/.test(pid)
        ? { pid: Number(pid), parent, command: readFileSync(`/proc/${pid}/cmdline`, "utf8") }
        : [];
    } catch {
      return [];
    }
  });
}

/** A process and all its descendants, parents first. */
export async function processTree(root: number): Promise<(ProcessIdentity & { command: string })[]> {
  const all = listProcesses();
  const tree = all.filter(({ pid }) => pid === root);
  for (const { pid } of tree) tree.push(...all.filter(({ parent }) => parent === pid));
  const identities = await Promise.all(tree.map(({ pid }) => identify(pid)));
  return tree.flatMap(({ command }, index) => (identities[index] ? { ...identities[index], command } : []));
}

export async function survivors<Process extends ProcessIdentity>(processes: Process[]): Promise<Process[]> {
  const running = await Promise.all(processes.map(isRunning));
  return processes.filter((_, index) => running[index]);
}

export const allEnded = (processes: ProcessIdentity[]) =>
  until("every process to end", async () => (await survivors(processes)).length === 0);

export async function killAll(processes: ProcessIdentity[]): Promise<void> {
  for (const { pid } of await survivors(processes)) {
    try {
      process.kill(pid, "SIGKILL");
    } catch {
      // It has just ended with its parent.
    }
  }
  await allEnded(processes);
}

export async function call(url: string, body?: object, headers: Env = {}) {
  const request = body && { method: "POST", body: JSON.stringify(body) };
  const response = await fetch(url, { ...request, headers: { "content-type": "application/json", ...headers } });
  return response.json();
}
