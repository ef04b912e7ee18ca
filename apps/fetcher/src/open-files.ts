import { readFileSync } from "node:fs";

// For idle connections, the stores, name look-ups and threads.
const OTHER_FILES = 2_304;
// All jobs together may have three times as many requests in flight as one job may.
const SOCKETS_PER_REQUEST = 3;
const LEAST_CONCURRENCY = 16;

/** Empty on systems other than Linux. */
function readLimits(): string {
  try {
    return readFileSync("/proc/self/limits", "latin1");
  } catch {
    return "";
  }
}

/** Lowers a concurrency until its sockets fit the process's open files. Running out would fail good pages. */
export function withinOpenFiles(concurrency: number, limits = readLimits()): number {
  const openFiles = Number(/^Max open files +(\d+)/m.exec(limits)?.[1] ?? Infinity);
  return Math.min(
    concurrency,
    Math.max(LEAST_CONCURRENCY, Math.floor((openFiles - OTHER_FILES) / SOCKETS_PER_REQUEST)),
  );
}
