import { asksForBrowser, LonglineError, parseLink, parseTargetUrl, type Quality } from "@longline/core";
import type { BrowserReason, LeasedPage, StoredJob } from "@longline/store";
import { LRUCache } from "lru-cache";
import type { Runtime } from "../runtime/runtime.ts";
import type { Visit } from "./types.ts";

/** Decides which pages go to a browser. */
export interface BrowserRouting {
  /** Looks up the hosts of pages that were leased together, so that no page needs a round trip to Redis of its own. */
  prefetch(job: StoredJob, pages: LeasedPage[]): void;
  /** Whether the page goes to a browser without a plain fetch first. Throws when it must, and no renderer runs. */
  needsBrowserFirst(visit: Visit): Promise<boolean>;
  /** Whether a page that was fetched plainly needs a browser. `unavailable` when it does, and no renderer runs. */
  afterConversion(visit: Visit, quality: Quality): Promise<"needed" | "unavailable" | "notNeeded">;
  /** Whether the page may have its one try in a browser: the caller allows it, it has had none, and a renderer runs. */
  mayTry(visit: Visit): Promise<boolean>;
}

/** The part of an `again` verdict that sends a page to the browser. */
export const toBrowser = (browserReason: BrowserReason) => ({ engine: "browser", browserReason }) as const;

const isUntried = ({ job, page }: Visit) =>
  page.engine === "http" && page.browserReason === null && job.spec.scrape.renderJs !== false;

export const RENDERER_HEARTBEAT_MS = 10_000;
// Long enough to bridge a renderer's restart.
export const RENDERER_SEEN_WITHIN_MS = 4 * RENDERER_HEARTBEAT_MS;
const SHELLS_TO_REMEMBER = 2;
const CACHED_MS = 1_000;
const IS_FILE = /\.(pdf|docx|txt|md|json|xml|csv)$/i;

export const NO_RENDERER = "This needs a browser, and no renderer is running. Start one with `longline renderer`.";

export function createBrowserRouting({ store, queue }: Runtime<"cluster">): BrowserRouting {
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
    // If Redis does not answer, the page is merely fetched plainly first.
    const asked = queue.hints.shellsAt(host).catch(() => 0);
    shells.set(host, asked);
    return asked;
  }

  const urlOf = ({ page }: Visit) => parseTargetUrl(page.movedTo ?? page.url);

  return {
    prefetch(job, pages) {
      if (job.spec.scrape.renderJs === false || asksForBrowser(job.spec.scrape)) return;
      // A lane's other pages are most likely on the same host.
      for (const page of new Map(pages.map((page) => [page.domain, page])).values()) {
        const host = page.engine === "http" && URL.parse(page.movedTo ?? page.url)?.host;
        if (host) void shellsAt(host);
      }
    },

    async needsBrowserFirst(visit) {
      const { job, page } = visit;
      if (!isUntried(visit) || page.role === "sitemap") return false;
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

    async afterConversion(visit, quality) {
      if (!isUntried(visit)) return "notNeeded";
      const { host } = urlOf(visit);
      if (quality !== "appShell") {
        if (quality === "ok" && (await shells.get(host)))
          await queue.hints.forgetShells(host).then(() => shells.delete(host));
        return "notNeeded";
      }
      if (!(await hasRenderer())) return "unavailable";
      await queue.hints.countShell(host);
      shells.delete(host);
      return "needed";
    },

    mayTry: async (visit) => isUntried(visit) && hasRenderer(),
  };
}
