import { type Job, jobFactsOf, type Location } from "@longline/core";
import type { WrittenPart } from "@longline/store";
import { COLUMNS } from "./columns.ts";

/** It has nothing that depends on when or by whom it is written, so a repeated write changes nothing. */
export function manifestOf(job: Job, { url, format }: Location, parts: WrittenPart[]): string {
  const { bytes: _bytes, cacheHits: _hits, browserSeconds: _seconds, paused: _paused, ...facts } = jobFactsOf(job);
  const manifest = {
    version: 1,
    jobId: job.id,
    kind: job.kind,
    status: job.status,
    error: job.failure?.message,
    ...facts,
    createdAt: job.createdAt,
    endedAt: job.endedAt,
    ...{ url, format },
    rows: parts.reduce((sum, { rows }) => sum + rows, 0),
    parts: parts.map(({ name, rows, bytes }) => ({ name, url: `${url}/${name}`, rows, bytes })),
    columns: Object.fromEntries(COLUMNS.map(({ name, type }) => [name, type])),
  };
  return `${JSON.stringify(manifest, null, 2)}\n`;
}
