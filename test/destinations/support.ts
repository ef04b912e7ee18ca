import type { DestinationStatus } from "@longline/core";
import { expect } from "vitest";
import type { Api, Job } from "../support/api.ts";
import type { Bucket, Manifest } from "../support/bucket.ts";
import { until } from "../support/wait.ts";

const PROSE =
  "The boats come in on the morning tide, and the catch is weighed, boxed and sold on the quay before noon. ";

/** A page with enough text to be `ok`. */
export const article = (title: string, sentences = 6, more = "") =>
  `<!doctype html><html lang="en"><title>${title}</title><main><h1>${title}</h1><p>${PROSE.repeat(sentences)}</p>${more}</main>`;

export const startWith = (api: Api, urls: unknown[], options: object) =>
  api.start("/v2/batch/scrape", { urls, ...options });

export async function destinationOf(job: Job): Promise<DestinationStatus> {
  return ((await job.status("?limit=1")) as unknown as { destination: DestinationStatus }).destination;
}

export async function waitForStatus(job: Job, status: DestinationStatus["status"]): Promise<DestinationStatus> {
  let last: DestinationStatus | undefined;
  return until(
    () => `the destination to be ${status}, and it is ${JSON.stringify(last)}`,
    async () => {
      last = await destinationOf(job);
      return last.status === status && last;
    },
  );
}

/** Checks that a prefix of JSON Lines holds just what its manifest says, and gives the rows. */
export function expectTrueManifest(bucket: Bucket, prefix: string): Record<string, unknown>[] {
  const { parts, rows: count, outcomes } = bucket.manifest(prefix) as Manifest;
  const files = bucket.files(prefix);
  files.delete("_manifest.json");
  const found = [...files].map(([name, data]) => [name, data.toString().split("\n").length - 1, data.length]);
  expect(found).toEqual(parts.map(({ name, rows, bytes }) => [name, rows, bytes]));

  const rows = bucket.rows(prefix);
  expect(rows).toHaveLength(count);
  const counted = Object.keys(outcomes).map((name) => [name, rows.filter(({ outcome }) => outcome === name).length]);
  expect(Object.fromEntries(counted)).toEqual(outcomes);
  expect(new Set(rows.map(({ url, custom_id }) => `${url} ${custom_id}`)).size).toBe(count);
  return rows;
}

/** Holds back the next request that fits, until `release`. It then takes effect, even if its sender has left. */
export function holdNext(bucket: Bucket, method: string, name: RegExp) {
  const [reached, released] = [Promise.withResolvers<void>(), Promise.withResolvers<undefined>()];
  bucket.misbehave((request) => {
    if (request.method !== method || !name.test(request.key)) return undefined;
    bucket.misbehave();
    reached.resolve();
    return released.promise;
  });
  return { reached: reached.promise, release: () => released.resolve(undefined) };
}
