import type { Refresh } from "@longline/convert";
import { MOST_REDIRECTS, tooManyRedirects } from "@longline/core";
import type { PageSteps } from "../steps.ts";
import type { Loaded, Response, Visit } from "../types.ts";
import { isSitesFault, memoryBeside, mergeCookies, NO_TURN, spareTimeMs, takeSlotsAgain } from "./more-requests.ts";

/** What following a refresh takes from the page's other steps. */
export interface Route {
  /** The targets of the page's refreshes so far. */
  followed: Set<string>;
  load(visit: Visit): Promise<Loaded>;
  canConvert(response: Response): Promise<boolean>;
}

const IS_HTML = /^\s*(?:text\/html|application\/xhtml|$)/i;
const IS_SHOWN = /^\s*(?:text\/(?:plain|markdown|xml)|application\/(?:pdf|json|xml))/i;

/** Loads what a page's refresh leads to, as one more of its redirects. Gives nothing if the page itself is to be kept. */
export async function followRefresh(
  steps: PageSteps,
  visit: Visit,
  route: Route,
  { from, refresh }: { from: Response; refresh: Refresh },
): Promise<Loaded | undefined> {
  const url = new URL(refresh.url);
  function keepPage(reason: string): undefined {
    from.warnings = [...(from.warnings ?? []), `The page leads to ${url.href}, which was not read. ${reason}`];
  }
  if (from.rendered?.actions) return keepPage("The actions ran before the browser got there. Add a wait to them.");

  const redirects = visit.page.redirects + from.redirects + 1;
  // A browser has followed the quicker refreshes by itself, so to be sent back to where it was is a loop.
  const isLoop = from.rendered && route.followed.has(url.href) && from.cookies.length === 0;
  route.followed.add(url.href);
  if (redirects > MOST_REDIRECTS || isLoop) throw tooManyRedirects(from.url.host);
  // A page with content of its own is better than no result.
  const isWorthKeeping = refresh.holds === "content";

  let next: Loaded;
  try {
    next = (await takeSlotsAgain(steps.runtime, visit)) ?? (await route.load(visitOfHop(visit, from, url, redirects)));
  } catch (error) {
    visit.signal.throwIfAborted();
    if (!isSitesFault(error) || error.code === "too_many_redirects") throw error;
    if (isWorthKeeping || error.code === "response_too_large") return keepPage(error.message);
    throw error;
  }

  if (next.kind === "wait") {
    // After a pause the chain starts again, as its next hop may need the cookies of the earlier ones.
    if (visit.paused.aborted) return next;
    return isWorthKeeping ? keepPage(NO_TURN) : { resume: { url, redirects }, ...next };
  }
  if (next.kind !== "response") return isWorthKeeping ? keepPage("It is outside the crawl's scope.") : next;
  if (next.status >= 400 && isWorthKeeping) return keepPage(`It answered ${next.status}.`);
  if (await isDownload(next, refresh, route)) return undefined;
  next.redirects += from.redirects + 1;
  next.cookies = mergeCookies(from.cookies, next.cookies);
  return next;
}

function visitOfHop(visit: Visit, from: Response, url: URL, redirects: number): Visit {
  const cookies = mergeCookies(visit.page.cookies, from.cookies);
  return {
    ...visit,
    page: { ...visit.page, movedTo: url.href, redirects, cookies },
    memory: memoryBeside(visit.memory, from.body.length),
    // The cache's entry is about the first URL.
    cached: undefined,
    hop: { timeoutMs: Math.min(visit.job.spec.scrape.timeoutMs, spareTimeMs(visit)) },
  };
}

/** Whether a browser would stay on the page. A file still replaces a page that has nothing to read. */
async function isDownload(answer: Response, { holds }: Refresh, { canConvert }: Route): Promise<boolean> {
  const { status, headers, rendered } = answer;
  if (status === 204 || status === 205) return true;
  const type = headers["content-type"] ?? "";
  const isAttachment = /^\s*attachment/i.test(headers["content-disposition"] ?? "");
  if (status >= 300 || rendered || (IS_HTML.test(type) && !isAttachment)) return false;
  const replacesPage = holds === "nothing" || (holds === "notice" && !isAttachment && IS_SHOWN.test(type));
  return !replacesPage || !(await canConvert(answer));
}
