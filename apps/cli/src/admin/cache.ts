import type { Invocation } from "../command-line/command.ts";
import { oneLine } from "../output.ts";
import { columns, sizeOf, table, timeOf } from "../table.ts";
import { openSession } from "./session.ts";

export async function stats(invocation: Invocation): Promise<void> {
  const { admin, teamId, answer } = await openSession(invocation);
  const found = await admin.cacheStats(teamId);
  const rows = [
    ["Entries", found.entries],
    ["Size", sizeOf(found.bytes)],
    ["Hits", found.hits],
    ["Oldest", timeOf(found.oldestFetchedAt)],
  ];
  await answer(found, columns(rows));
}

export async function check(invocation: Invocation): Promise<void> {
  const [url = ""] = invocation.args;
  const { admin, teamId, answer } = await openSession(invocation);
  const found = await admin.checkCache(teamId, url);
  const entries = table(found.entries, {
    FETCHED: (entry) => timeOf(entry.fetchedAt),
    USED: (entry) => timeOf(entry.usedAt),
    HITS: (entry) => entry.hits,
    SIZE: (entry) => sizeOf(entry.storedBytes),
    STATUS: (entry) => entry.statusCode,
    VIA: (entry) => entry.renderedWith,
    REVALIDATES: (entry) => entry.canRevalidate,
  });
  await answer(found, `${oneLine(found.url)} ${found.cached ? `is cached.\n${entries}` : "is not cached.\n"}`);
}

export async function clear(invocation: Invocation): Promise<void> {
  const { admin, teamId, answer } = await openSession(invocation);
  const cleared = await admin.clearCache(teamId, invocation.args[0]);
  await answer(cleared, columns([[`Removed ${cleared.removed} ${cleared.removed === 1 ? "entry" : "entries"}.`]]));
}

export async function info(invocation: Invocation): Promise<void> {
  const { admin, answer } = await openSession(invocation);
  const limits = await admin.cacheInfo();
  const rows = [
    ["Enabled", limits.enabled],
    ["Size limit", sizeOf(limits.maxBytes)],
    ["Age limit", `${limits.lifeHours} h`],
  ];
  await answer(limits, columns(rows));
}
