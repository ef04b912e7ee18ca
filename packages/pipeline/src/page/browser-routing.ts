import { asksForBrowser, LonglineError, parseLink } from "@longline/core";
import type { BrowserReason, CacheEntry, LeasedPage, StoredJob } from "@longline/store";
import type { Runtime } from "../runtime/runtime.ts";
import { isKnownToLack, mayLackContent } from "./scripts/cached.ts";
import { SHELLS } from "./scripts/kinds.ts";
import { hasGained, isStatusOfApp, planForErrorShell } from "./scripts/plan.ts";
import { type ConvertedPage, createScriptRouting } from "./scripts/route.ts";
import { createSheets, type Sheets, urlOf } from "./scripts/sheets.ts";
import { createTurns } from "./scripts/turns.ts";
import type { Visit } from "./types.ts";

/** The part of an `again` verdict that says where and when the page is tried next. */
type Detour = ReturnType<typeof toBrowser> | { delayMs: number };

/** Decides which pages go to a browser. */
export interface BrowserRouting {
  sheets: Sheets;
  /** Looks up the hosts of pages that were leased together, so that no page needs a round trip to Redis of its own. */
  prefetch(job: StoredJob, pages: LeasedPage[]): void;
  /** Whether the site's scripts are known to add something that a cached page lacks. */
  findsLacking(visit: Visit, entry: CacheEntry): Promise<boolean>;
  /** Whether the page goes to a browser without a plain fetch first. Throws when it must, and no renderer runs. */
  needsBrowserFirst(visit: Visit): Promise<boolean>;
  /** Whether a converted page goes to a browser, or waits for another's sample. If neither, it adds the warnings. */
  afterConversion(page: ConvertedPage): Promise<Detour | undefined>;
  /** Whether the page may have its one try in a browser: the caller allows it, it has had none, and a renderer runs. */
  mayTry(visit: Visit): Promise<boolean>;
  /** Whether it would have that try, but no renderer runs. */
  lacksRenderer(visit: Visit): Promise<boolean>;
}

/** The part of an `again` verdict that sends a page to the browser. */
export const toBrowser = (browserReason: BrowserReason) => ({ engine: "browser", browserReason }) as const;

const isUntried = ({ job, page }: Visit) =>
  page.engine === "http" && page.browserReason === null && job.spec.scrape.renderJs !== false;

export const RENDERER_HEARTBEAT_MS = 10_000;
// Long enough to bridge a renderer's restart.
export const RENDERER_SEEN_WITHIN_MS = 4 * RENDERER_HEARTBEAT_MS;
const SHELL_MEMORY = { shells: 2, ms: 600_000 };
/** Of a job's error pages that were taken for dead links, one in this many is rendered all the same. */
const RECHECK_ERRORS_EVERY = 25;
const CACHED_MS = 1_000;
const LATER = { delayMs: 1_000 };
const IS_FILE = /\.(pdf|docx|txt|md|json|xml|csv)$/i;

export const NO_RENDERER = "This needs a browser, and no renderer is running. Start one with `longline renderer`.";

export function createBrowserRouting(runtime: Runtime<"cluster" | "pagesOf">): BrowserRouting {
  const sheets = createSheets(runtime);
  const turns = createTurns(sheets);
  const routeByScripts = createScriptRouting({ runtime, sheets, turns, whyNoBrowser });
  let rendererSeenAt = Number.NEGATIVE_INFINITY;

  async function hasRenderer(): Promise<boolean> {
    if (performance.now() - rendererSeenAt < CACHED_MS) return true;
    if (!(await runtime.store.cluster.wasRendererSeen(RENDERER_SEEN_WITHIN_MS))) return false;
    rendererSeenAt = performance.now();
    return true;
  }

  async function whyNoBrowser({ job, page }: Visit): Promise<string | undefined> {
    if (job.spec.scrape.renderJs === false) return "It was not rendered, since renderJs is false.";
    if (page.engine !== "http") return "It could not be rendered.";
    if (page.browserReason === "sample" || page.browserReason === "scripts") return "No renderer was free in time.";
    return (await hasRenderer()) ? undefined : NO_RENDERER;
  }

  async function routeShell({ visit, response, conversion }: ConvertedPage): Promise<Detour | undefined> {
    if (!isUntried(visit)) return undefined;
    if (!(await hasRenderer())) return void conversion.warnings.push(NO_RENDERER);
    // A site's error pages say nothing of its other pages.
    if (response.status < 400) await sheets.mark("site", visit, [{ name: SHELLS, gained: true }], SHELL_MEMORY.ms);
    if (!isStatusOfApp(response.status)) return toBrowser("shell");
    if (visit.job.kind === "scrape") return toBrowser("app");

    const [site, job] = await Promise.all([sheets.read("site", visit), sheets.read("job", visit)]);
    const step = await turns.follow(visit, "job", job, (sheet) => planForErrorShell(site, sheet));
    if (step === "later") return LATER;
    return step !== "plain" || turns.isEvery(RECHECK_ERRORS_EVERY, visit) ? toBrowser("app") : undefined;
  }

  return {
    sheets,

    prefetch(job, pages) {
      if (job.spec.scrape.renderJs === false || asksForBrowser(job.spec.scrape)) return;
      // A lane's other pages are most likely on the same host.
      for (const page of new Map(pages.map((page) => [page.domain, page])).values()) {
        if (page.engine === "http") void sheets.read("site", { job, page });
      }
    },

    async findsLacking(visit, { facts }) {
      if (!mayLackContent(facts) || visit.job.spec.scrape.renderJs === false) return false;
      return isKnownToLack(await sheets.read("site", visit), facts, urlOf(visit), visit.job.spec.crawl !== null);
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
      visit.learnt = await sheets.read("site", visit);
      // No server is told an app's route, such as `#/docs/2`, so plain HTTP could only give the front page.
      const isRoute = Boolean(url.hash && parseLink(url.href)?.hash);
      return (isRoute || (visit.learnt.tallies.get(SHELLS)?.gains ?? 0) >= SHELL_MEMORY.shells) && hasRenderer();
    },

    async afterConversion(page) {
      const { visit, response, conversion } = page;
      if (conversion.quality === "appShell") return routeShell(page);
      if (conversion.quality === "ok" && visit.learnt && hasGained(visit.learnt, SHELLS)) {
        await sheets.mark("site", visit, [{ name: SHELLS, gained: false, forgetAfter: 1 }]);
      }
      if (response.appStatus) {
        conversion.warnings.push(
          `The site answered ${response.appStatus}, but its scripts showed a page, which counts as found.`,
        );
      }
      if (response.sample) conversion.discovered = [...new Set([...conversion.discovered, ...response.sample.links])];

      const step = conversion.scripts ? await routeByScripts(page, conversion.scripts) : "plain";
      if (step === "plain") return undefined;
      return step === "later" ? LATER : toBrowser(step === "sample" ? "sample" : "scripts");
    },

    mayTry: async (visit) => isUntried(visit) && hasRenderer(),
    lacksRenderer: async (visit) => isUntried(visit) && !(await hasRenderer()),
  };
}
