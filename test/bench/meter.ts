import { readFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { listProcesses, memoryBytesOf, type ProcessEntry } from "../../apps/renderer/src/chromium/processes.ts";

// Reads what processes cost from /proc, so it runs on Linux only.

export type Part = "longline" | "postgres" | "redis";
type ByPart = Record<Part, number>;

export const MS_PER_TICK = 10;
const PARTS: Part[] = ["longline", "postgres", "redis"];

export const HARDWARE = `${availableParallelism()} cores of ${cpus()[0]?.model}`;
export const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
export const round = (value: number, digits = 2): number => Number(value.toFixed(digits));

export function descendantsOf(pid: number, all: ProcessEntry[]): ProcessEntry[] {
  return all.filter(({ parentPid }) => parentPid === pid).flatMap((child) => [child, ...descendantsOf(child.pid, all)]);
}

/** A process's time includes its threads, and those of its children that have ended. */
function read({ pid }: ProcessEntry): { part: Part; cpuMs: number } | undefined {
  try {
    const [, name = "", rest = ""] = /\((.*)\) (.*)/s.exec(readFileSync(`/proc/${pid}/stat`, "latin1")) ?? [];
    const part = name.startsWith("postgres") ? "postgres" : /^(redis|valkey)/.test(name) ? "redis" : "longline";
    return { part, cpuMs: sum(rest.split(" ").slice(11, 15).map(Number)) * MS_PER_TICK };
  } catch {
    // It ended meanwhile.
    return undefined;
  }
}

async function familyOf(pids: number[]) {
  const all = await listProcesses();
  const family = [...all.filter(({ pid }) => pids.includes(pid)), ...pids.flatMap((pid) => descendantsOf(pid, all))];
  return family.map((entry) => ({ entry, ...read(entry) }));
}

/** The CPU time so far of these processes and all that they started. */
export async function cpuMsOf(...pids: number[]): Promise<ByPart> {
  const family = await familyOf(pids);
  const of = (wanted: Part) => sum(family.filter(({ part }) => part === wanted).map(({ cpuMs = 0 }) => cpuMs));
  return { longline: of("longline"), postgres: of("postgres"), redis: of("redis") };
}

/** Their memory, with shared pages counted once (PSS). */
export async function mebibytesOf(...pids: number[]): Promise<ByPart> {
  const family = await familyOf(pids);
  const sizes = await Promise.all(
    PARTS.map((wanted) => memoryBytesOf(family.filter(({ part }) => part === wanted).map(({ entry }) => entry))),
  );
  const [longline = 0, postgres = 0, redis = 0] = sizes.map((bytes) => Math.round(bytes / 2 ** 20));
  return { longline, postgres, redis };
}

/** Runs `work`, and says what it cost the process `pid` and all that this has started. */
export async function measure<Result>(pid: number, work: () => Promise<Result>) {
  const sizes: Promise<ByPart>[] = [];
  const sampler = setInterval(() => sizes.push(mebibytesOf(pid)), 1_000);
  const before = await cpuMsOf(pid);
  const startedAt = performance.now();
  const result = await work().finally(() => clearInterval(sampler));
  const seconds = (performance.now() - startedAt) / 1_000;
  const after = await cpuMsOf(pid);
  const totals = (await Promise.all([...sizes, mebibytesOf(pid)])).map((size) => sum(Object.values(size)));
  const cpuMs = Object.fromEntries(PARTS.map((part) => [part, after[part] - before[part]])) as ByPart;
  return { result, seconds, cpuMs, peakMebibytes: Math.max(...totals) };
}
