import { loginOf, parseTargetUrl } from "@longline/core";
import type { Mark, Sheet } from "@longline/queue";
import { hashKey, type LeasedPage, type StoredJob } from "@longline/store";
import { LRUCache } from "lru-cache";
import type { Runtime } from "../../runtime/runtime.ts";

/** `site` is what all jobs have learnt of a host. `job` is what one job has tried there. */
export type Scope = "site" | "job";

type Page = Pick<LeasedPage, "key" | "url" | "movedTo">;
type At = { job: StoredJob; page: Page };

export type Sheets = ReturnType<typeof createSheets>;

const CACHED_MS = 1_000;
// Long enough to last from one daily check to the next.
const GAIN_KEPT_MS = { site: 3 * 86_400_000, job: 3_600_000 };
const EMPTY: Sheet = { tallies: new Map(), claims: new Set() };

const urls = new WeakMap<Page, URL>();

/** Parsed once for each page, so it must not be changed. */
export function urlOf({ page }: { page: Page }): URL {
  const url = urls.get(page) ?? parseTargetUrl(page.movedTo ?? page.url);
  urls.set(page, url);
  return url;
}

const audiences = new WeakMap<StoredJob["spec"], string>();

/** A site may answer a caller's headers or login with other pages, so what these teach is kept apart. */
function audienceOf({ teamId, spec }: Pick<StoredJob, "teamId" | "spec">): string {
  const { headers, location, proxy, blockAds } = spec.scrape;
  const isPersonal =
    Object.keys(headers).length > 0 || loginOf(spec.url ?? "") || location || proxy === "stealth" || blockAds === false;
  return isPersonal ? hashKey(JSON.stringify([teamId, headers, location, proxy === "stealth", blockAds])) : "";
}

export function siteSheetOf(job: Pick<StoredJob, "teamId" | "spec">, { host, username }: URL): string {
  if (!audiences.has(job.spec)) audiences.set(job.spec, audienceOf(job));
  return `${host}/${audiences.get(job.spec)}${username && job.teamId}`;
}

/** A worker's view of the tallies in Redis. If Redis does not answer, nothing is known and nobody waits. */
export function createSheets({ queue: { tallies }, logFailure }: Pick<Runtime, "queue" | "logFailure">) {
  const cached = new LRUCache<string, Promise<Sheet>>({ max: 10_000, ttl: CACHED_MS });

  function nameOf(scope: Scope, at: At): string {
    const { job } = at;
    const url = urlOf(at);
    // A job that leaves no URL behind shares nothing, and its sheets do not name the host.
    const isOwn = scope === "job" || job.spec.scrape.zeroDataRetention;
    return isOwn ? hashKey(`${scope} ${job.id} ${url.host}`) : siteSheetOf(job, url);
  }

  function readAnew(name: string): Promise<Sheet> {
    const sheet = tallies.read(name).catch(() => EMPTY);
    cached.set(name, sheet);
    return sheet;
  }

  async function write(name: string, writing: Promise<void>): Promise<void> {
    await writing.catch((error: unknown) => logFailure("noting what a site's scripts add", error));
    cached.delete(name);
  }

  const holderOf = ({ job, page }: At) => `${job.id}/${page.key}`;

  return {
    read(scope: Scope, at: At): Promise<Sheet> {
      const name = nameOf(scope, at);
      return cached.get(name) ?? readAnew(name);
    },
    readAnew: (scope: Scope, at: At) => readAnew(nameOf(scope, at)),
    mark: (scope: Scope, at: At, marks: Mark[], gainKeptMs = GAIN_KEPT_MS[scope]) =>
      write(nameOf(scope, at), tallies.mark(nameOf(scope, at), marks, gainKeptMs)),
    claim: (scope: Scope, at: At, name: string) =>
      tallies.claim(nameOf(scope, at), name, holderOf(at)).catch(() => true),
    async endClaims(at: At): Promise<void> {
      const names = [nameOf("site", at), nameOf("job", at)];
      await Promise.all(names.map((name) => write(name, tallies.endClaims(name, holderOf(at)))));
    },
  };
}
