import type { Check } from "@longline/convert";
import { asksForBrowser, isGone, LonglineError } from "@longline/core";
import type { Render, RenderRequest, ShownPage, SiteEntry } from "../render.ts";
import type { Visit } from "../types.ts";
import { mergeCookies } from "../whole/more-requests.ts";
import { type CheckedSite, type CheckedSites, passOf } from "./sites.ts";
import { isDueForTry, wantsBrowser } from "./tries.ts";

/** After so many blocked pages in a row, a check is no longer waited for, and then a try no longer gets a tab. */
const GIVES_UP = { waiting: 2, trying: 8 };
const SAVE_ATTEMPTS = 3;

export type Judge = (visit: Visit, page: ShownPage) => Promise<Check | undefined>;

const isLetIn = ({ stuckAt, status }: SiteEntry) => stuckAt === undefined && (status < 400 || isGone(status));

/** An error behind a check is the page's own. One that the browser gets at once may be meant for the browser. */
const isBlocked = (entry: SiteEntry) =>
  entry.stuckAt !== undefined || entry.status === 403 || (entry.status >= 429 && entry.documents === 1);

/** Wraps a renderer's `render` for one visit: checks are waited for, and what let the browser in is kept for the job. */
export function createCheckedRender(sites: CheckedSites, judge: Judge) {
  async function savePass(visit: Visit, url: URL, entry: SiteEntry): Promise<void> {
    const { userAgent, cookies } = entry;
    const isOwn = ({ domain }: { domain: string }) =>
      [url, entry.url].some(({ hostname }) => `.${hostname}`.endsWith(`.${domain}`));
    visit.checks.pass = passOf(1, userAgent, cookies.filter(isOwn));
    for (let attempt = 0; attempt < SAVE_ATTEMPTS && visit.job.kind !== "scrape"; attempt++) {
      const site = await sites.read(visit);
      const { pass: last, lastTry, tries, uselessPasses } = site.stored.access;
      // The job's pass has let the browser in as it was.
      if (last && !lastTry && !entry.wasChecked) return void Object.assign(visit.checks, { pass: last });
      // One address may lead to many sites, as a link shortener's does.
      const others = last?.cookies.filter((cookie) => !isOwn(cookie)) ?? [];
      const pass = passOf((last?.serial ?? 0) + 1, userAgent, [...others, ...cookies.filter(isOwn)]);
      const access = {
        pass,
        tries: lastTry ? { ...tries, [lastTry.kind]: 0 } : tries,
        uselessPasses: lastTry ? (lastTry.wasPassUseless ? uselessPasses + 1 : 0) : uselessPasses,
      };
      visit.checks.pass = pass;
      if (await sites.write(visit, site, access, null)) return;
    }
  }

  function patienceWith(visit: Visit, site: CheckedSite | undefined) {
    const count = site?.blockedInBrowser ?? 0;
    const isDue = isDueForTry(count + 1);
    // Each of the pages that a fetcher sends one by one is meant to have its full try.
    const isChosen = visit.page.browserReason === "check" && !(site && wantsBrowser(site.stored.access));
    const hasFailed = visit.checks.stuckAt !== undefined;
    return {
      tries: !hasFailed && (isChosen || isDue || count < GIVES_UP.trying),
      waits: !hasFailed && (isChosen || isDue || count < GIVES_UP.waiting),
    };
  }

  return (render: Render, visit: Visit, isExpected = visit.page.browserReason === "check"): Render =>
    async (request) => {
      const { job, page, checks } = visit;
      const site = sites.known(visit);
      const canFallBack =
        page.browserReason !== null && page.browserReason !== "shell" && !asksForBrowser(request.options);
      const { tries, waits } = patienceWith(visit, site);
      if (isExpected && canFallBack && !tries) {
        if (site) site.blockedInBrowser++;
        throw new LonglineError("bad_response", "The site blocks it too.");
      }

      const seen: { entry?: SiteEntry } = {};
      const forChecks: RenderRequest["checks"] = {
        judge: (shown) => judge(visit, shown),
        isExpected,
        waits,
        onEntry: (entry) => void Object.assign(seen, { entry }),
      };
      const cookies = mergeCookies(page.cookies, checks.pass?.cookies ?? []);
      // The browser has the pass's User-Agent already.
      const rendered = await render({ ...request, headers: job.spec.scrape.headers, cookies, checks: forChecks });
      const { entry } = seen;
      if (!entry) {
        if (site && rendered.kind === "page") site.blockedInBrowser = 0;
        return rendered;
      }

      if (site) site.blockedInBrowser = isBlocked(entry) ? site.blockedInBrowser + 1 : 0;
      checks.stuckAt = entry.stuckAt;
      const robotsTxt =
        request.url.pathname === "/robots.txt" && isGone(entry.status) && isLetIn(entry)
          ? Buffer.alloc(0)
          : entry.robotsTxt;
      if (robotsTxt) checks.robotsTxt = { origin: request.url.origin, body: robotsTxt };
      if (isLetIn(entry)) await savePass(visit, request.url, entry);
      if (canFallBack && isBlocked(entry)) throw new LonglineError("bad_response", "The site did not let it in.");
      return rendered;
    };
}
