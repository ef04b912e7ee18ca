import { asksForBrowser, LonglineError, parseLink, parseTargetUrl, type Quality } from "@longline/core";
import type { LeasedPage, StoredJob } from "@longline/store";
import { LRUCache } from "lru-cache";
import type { Runtime } from "../runtime/runtime.ts";
import type { Visit } from "./types.ts";

/** Decides which pages go to a browser. */
export interface HandOver {
  /** Asks about all the hosts of one lease at once, so that no page needs a round trip of its own. */
  foresee(job: StoredJob, pages: LeasedPage[]): void;
  /** Whether the page goes there without being fetched first. Throws when it must and cannot. */
  isDueAtOnce(visit: Visit): Promise<boolean>;
  /** After a page was read. `impossible` when it needs a browser and no renderer runs. */
  review(visit: Visit, quality: Quality): Promise<"due" | "impossible" | "needless">;
}

export const RENDERER_HEARTBEAT_MS = 10_000;
// Long enough to bridge a renderer's restart.
export const RENDERER_SEEN_WITHIN_MS = 4 * RENDERER_HEARTBEAT_MS;
const SHELLS_TO_REMEMBER = 2;
const CACHED_MS = 1_000;
const IS_FILE = /\.(pdf|docx|txt|md|json|xml|csv)$/i;

export const NO_RENDERER = "This needs a browser, and no renderer is running. Start one with `longline renderer`.";

export function createHandOver({ store, queue }: Runtime<"cluster">): HandOver {
  const shells = new LRUCache<string, Promise<number>>({ max: 10_000, ttl: CACHED_MS });
  let rendererSeenAt = Number.NEGATIVE_INFINITY;

  async function hasRenderer(): Promise<boolean> {
    if (performance.now() - rendererSeenAt < CACHED_MS) return true;
    if (!(await store.cluster.wasRendererSeen(RENDERER_SEEN_WITHIN_MS))) return false;
    rendererSeenAt = performance.now();
    return true;
  }

  function shellsAt(host: string): Promise<number> {
    const known = shells.get(host);
    if (known) return known;
    // Not knowing costs at most one plain request.
    const asked = queue.notes.shellsAt(host).catch(() => 0);
    shells.set(host, asked);
    return asked;
  }

  const urlOf = ({ page }: Visit) => parseTargetUrl(page.movedTo ?? page.url);

  return {
    foresee(job, pages) {
      if (job.spec.scrape.renderJs === false || asksForBrowser(job.spec.scrape)) return;
      // A lane's other pages are most likely on the same host.
      for (const page of new Map(pages.map((page) => [page.domain, page])).values()) {
        const host = page.engine === "http" && URL.parse(page.movedTo ?? page.url)?.host;
        if (host) void shellsAt(host);
      }
    },

    async isDueAtOnce(visit) {
      const { job, page } = visit;
      if (page.engine !== "http" || page.role === "sitemap" || job.spec.scrape.renderJs === false) return false;
      if (asksForBrowser(job.spec.scrape)) {
        if (await hasRenderer()) return true;
        throw new LonglineError("browser_unavailable", NO_RENDERER);
      }
      const url = urlOf(visit);
      if (IS_FILE.test(url.pathname)) return false;
      // No server is told an app's route, such as `#/docs/2`, so plain HTTP could only give the front page.
      const isRoute = Boolean(parseLink(url.href)?.hash);
      return (isRoute || (await shellsAt(url.host)) >= SHELLS_TO_REMEMBER) && hasRenderer();
    },

    async review(visit, quality) {
      const { job, page } = visit;
      if (page.engine !== "http" || job.spec.scrape.renderJs === false) return "needless";
      const { host } = urlOf(visit);
      if (quality !== "appShell") {
        if (quality === "ok" && (await shells.get(host)))
          await queue.notes.forgetShells(host).then(() => shells.delete(host));
        return "needless";
      }
      if (!(await hasRenderer())) return "impossible";
      await queue.notes.countShell(host);
      shells.delete(host);
      return "due";
    },
  };
}
