import type { Cookie } from "@longline/core";
import { hashKey, type Pass, type SiteAccess, type StoredAccess } from "@longline/store";
import { LRUCache } from "lru-cache";
import type { Runtime } from "../../runtime/runtime.ts";
import type { Visit } from "../types.ts";
import { mergeCookies } from "../whole/more-requests.ts";

/** What a worker knows of one job's way into one site. Postgres has `stored`, and the rest only saves work. */
export interface CheckedSite {
  stored: StoredAccess & { access: SiteAccess };
  readAtMs: number;
  /** Since when this worker holds the site's pages back for another page's try. */
  waitingSinceMs?: number | undefined;
  /** The last pass with which a plain request got its page. */
  servedSerial?: number;
  /** Blocks that got no try, as the browser had failed at their kind. */
  untriedBlocks: number;
  /** Pages in a row that this renderer's browser was blocked at. */
  blockedInBrowser: number;
}

export type CheckedSites = ReturnType<typeof createCheckedSites>;

const NOTHING_YET: SiteAccess = { uselessPasses: 0, tries: {} };
const IN_MEMORY = { maxSize: 16 * 2 ** 20, ttl: 600_000, updateAgeOnGet: true };
const ENTRY_OVERHEAD_BYTES = 1_000;
// Servers refuse a longer Cookie header.
const MOST_CHARACTERS = 8_000;
const MOST_COOKIES = 50;

/** A cookie that came through one pool's address, or with one login, is of no use with another. */
function nameOf({ job, page, egress }: Visit): string {
  const url = URL.parse(page.url);
  return `${job.id} ${job.reopenings} ${egress?.pool} ${url?.origin} ${url?.username}:${url?.password}`;
}

/** The newest cookies that fit. */
function bounded(cookies: Cookie[]): Cookie[] {
  const kept: Cookie[] = [];
  let characters = 0;
  for (const cookie of cookies.slice(-MOST_COOKIES).reverse()) {
    const length = cookie.name.length + cookie.value.length + cookie.path.length;
    if (characters + length > MOST_CHARACTERS) continue;
    characters += length;
    kept.unshift(cookie);
  }
  return kept;
}

export const passOf = (serial: number, userAgent: string, cookies: Cookie[]): Pass => ({
  serial,
  userAgent,
  cookies: bounded(cookies),
});

/** A worker asks Postgres about a site only once it has met a check there, so other pages cost nothing. */
export function createCheckedSites({ store }: Runtime<"pagesOf">) {
  const sites = new LRUCache<string, CheckedSite>(IN_MEMORY);
  const keyOf = (visit: Visit) => ({ jobId: visit.job.id, key: hashKey(nameOf(visit)) });
  const known = (visit: Visit) => (sites.size > 0 ? sites.get(nameOf(visit)) : undefined);

  /** Reads the site's row, unless that was done within `maxAgeMs`. */
  async function read(visit: Visit, maxAgeMs = 0): Promise<CheckedSite> {
    const recent = known(visit);
    if (recent && performance.now() - recent.readAtMs < maxAgeMs) return recent;
    const row = await store.pagesOf(visit.owner).readAccess(keyOf(visit));
    const stored = { ...row, access: row.access ?? NOTHING_YET };
    const site = known(visit) ?? { stored, readAtMs: 0, untriedBlocks: 0, blockedInBrowser: 0 };
    // The site may have renewed the cookies since, and only this copy has those.
    const { pass } = site.stored.access;
    if (pass && pass.serial === stored.access.pass?.serial) stored.access.pass = pass;
    if (stored.revision >= site.stored.revision) Object.assign(site, { stored, readAtMs: performance.now() });
    // The cache would keep the old size of an object that it has.
    sites.delete(nameOf(visit));
    sites.set(nameOf(visit), site, { size: JSON.stringify(site.stored).length + ENTRY_OVERHEAD_BYTES });
    return site;
  }

  return {
    known,
    read,

    /** False if another page has changed the row since it was read. */
    async write(visit: Visit, site: CheckedSite, access: SiteAccess, tryingPage: string | null): Promise<boolean> {
      const next = { revision: site.stored.revision, access, tryingPage };
      if (!(await store.pagesOf(visit.owner).writeAccess(keyOf(visit), next))) return false;
      if (site.stored.revision === next.revision) site.stored = { ...next, revision: next.revision + 1 };
      return true;
    },

    /** Notes that the pass got a page over plain HTTP, and keeps the cookies that came with it. */
    noteServed(visit: Visit, pass: Pass, cookies: Cookie[]): void {
      const site = known(visit);
      if (site) site.servedSerial = pass.serial;
      if (cookies.length > 0) pass.cookies = bounded(mergeCookies(pass.cookies, cookies));
    },
  };
}
