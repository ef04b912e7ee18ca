import type { Check } from "@longline/convert";
import { domainOf, parseTargetUrl } from "@longline/core";
import type { SiteAccess, Verdict } from "@longline/store";
import { tokenGapMs } from "../../politeness/limits.ts";
import type { Runtime } from "../../runtime/runtime.ts";
import { type BrowserRouting, toBrowser } from "../browser-routing.ts";
import { AGAIN, timeLeftMs, withVerdict } from "../early-ends.ts";
import { msKeptForHttp } from "../load-in-browser.ts";
import type { Visit, VisitResult } from "../types.ts";
import type { CheckedSite, CheckedSites } from "./sites.ts";

// Decides which of a site's blocked pages goes to the browser. One goes, and the others wait for its pass.

/** So many pages get a try at one kind of block, one after the other. */
const FIRST_TRIES = 2;
const USELESS_PASSES = 2;
const LEAST_TRY_MS = 3_000;
const WAIT = { leastMs: 250, share: 1 / 8, mostMs: 5_000 };
const IS_FILE = /\.(?:pdf|docx|txt|md|json|xml|csv|gz)$/i;

export const kindOf = (check: Check, status: number) => `${check} ${status}`;

/** After failures, the 8th, 32nd, 128th page and so on still get a try, as only some pages may be forbidden. */
export const isDueForTry = (count: number) => count >= 8 && Math.log2(count) % 2 === 1;

export const hasGivenUp = ({ tries }: SiteAccess, kind: string) => (tries[kind] ?? 0) >= FIRST_TRIES;

/** Whether the site lets in the browser alone, as one does that looks at more than cookies and the User-Agent. */
export const wantsBrowser = ({ uselessPasses }: SiteAccess) => uselessPasses >= USELESS_PASSES;

/** The page may have been put off halfway through redirects that led to the check. It starts again at its own URL. */
function anew({ page }: Visit): Extract<Verdict, { kind: "again" }> {
  // A start page that was not found has been given or relieved of a slash, and must stay so.
  if (page.movedTo === null || page.movedTo.replace(/\/$/, "") === page.url.replace(/\/$/, "")) return AGAIN;
  return { ...AGAIN, move: { url: page.url, domain: domainOf(parseTargetUrl(page.url)), redirects: 0 } };
}

export function createTries(runtime: Runtime, sites: CheckedSites, browserRouting: BrowserRouting) {
  const inBrowser = (visit: Visit) => withVerdict(visit, { ...anew(visit), ...toBrowser("check") });

  /** A caller who waits must still get the plain answer, which is fetched again if the browser fails. */
  function hasTime(visit: Visit): boolean {
    const leftMs = timeLeftMs(visit);
    const plainMs = visit.usage.loadMs + tokenGapMs(runtime, visit.rules, visit.page.domain);
    return leftMs === Infinity || (leftMs >= LEAST_TRY_MS && msKeptForHttp(leftMs) > 1.5 * plainMs);
  }

  const mayTry = async (visit: Visit) => hasTime(visit) && browserRouting.mayTry(visit);

  function heldBack(visit: Visit, site: CheckedSite): VisitResult {
    site.waitingSinceMs ??= performance.now();
    const waitMs = (performance.now() - site.waitingSinceMs) * WAIT.share;
    return { ...withVerdict(visit, anew(visit)), laneWaitMs: Math.min(Math.max(waitMs, WAIT.leastMs), WAIT.mostMs) };
  }

  const isAnothersTry = ({ page }: Visit, { stored }: CheckedSite) =>
    stored.tryingPage !== null && stored.tryingPage !== page.key;

  /** The page again, if the job has a newer pass than the one that it was sent with. */
  function withNewerPass(visit: Visit, { stored: { access } }: CheckedSite): VisitResult | undefined {
    const isNewer = access.pass !== undefined && access.pass.serial !== visit.checks.pass?.serial;
    return isNewer ? withVerdict(visit, anew(visit)) : undefined;
  }

  return {
    mayTry,
    withNewerPass,

    /** Before a plain request: whether the page had better wait, or go to the browser at once. */
    async before(visit: Visit, site: CheckedSite): Promise<VisitResult | undefined> {
      if (site.waitingSinceMs !== undefined && isAnothersTry(visit, site)) return heldBack(visit, site);
      site.waitingSinceMs = undefined;
      const isPage = visit.page.role !== "sitemap" && !IS_FILE.test(parseTargetUrl(visit.page.url).pathname);
      return wantsBrowser(site.stored.access) && isPage && (await mayTry(visit)) ? inBrowser(visit) : undefined;
    },

    /** After a plain request has met a check. Nothing if that answer is to be the page's result. */
    async after(visit: Visit, check: Check, status: number): Promise<VisitResult | undefined> {
      const { job, page } = visit;
      const isAllowed = await mayTry(visit);
      if (job.kind === "scrape") return isAllowed ? inBrowser(visit) : undefined;
      // A page that has had its try can still use another's pass.
      if (!isAllowed && (page.engine !== "http" || page.browserReason === null)) return undefined;

      const site = await sites.read(visit);
      const { access } = site.stored;
      if (isAllowed && isAnothersTry(visit, site)) return heldBack(visit, site);
      const again = withNewerPass(visit, site);
      if (again || !isAllowed) return again;
      if (wantsBrowser(access)) return inBrowser(visit);

      const kind = kindOf(check, status);
      const isLate = hasGivenUp(access, kind);
      if (isLate && !isDueForTry(++site.untriedBlocks)) return undefined;
      const wasPassUseless = access.pass !== undefined && site.servedSerial !== access.pass.serial;
      const tries = { ...access.tries, [kind]: (access.tries[kind] ?? 0) + 1 };
      // Nobody waits for a try that will most likely fail.
      const tryingPage = isLate ? null : visit.page.key;
      const isOurs = await sites.write(
        visit,
        site,
        { ...access, tries, lastTry: { kind, wasPassUseless } },
        tryingPage,
      );
      return isOurs ? inBrowser(visit) : heldBack(visit, site);
    },
  };
}
