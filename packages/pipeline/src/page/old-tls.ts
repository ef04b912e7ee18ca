import type { Cookie } from "@longline/core";
import { type HttpClient, isSameSite } from "@longline/net";
import type { Fetched, RenderRequest } from "./render.ts";
import { requestFor } from "./request.ts";
import type { Visit } from "./types.ts";
import { mergeCookies } from "./whole/more-requests.ts";

const MOST_REQUESTS = 200;
const AT_ONCE = 4;
const LACKS_PARTS =
  "The browser refuses this site's old TLS, and some of the page's requests could not be made without it, so content may be missing.";

/**
 * Fetches a page's scripts, styles and data from its own site, to which the browser cannot connect. Together they keep
 * within `maxBytes`.
 */
export function createStandIn(
  http: HttpClient,
  visit: Visit,
  { url: pageUrl, maxBytes }: { url: URL; maxBytes: number },
) {
  const ended = new AbortController();
  const signal = AbortSignal.any([visit.signal, visit.paused, ended.signal]);
  const lanes: Promise<unknown>[] = [];
  let cookies: Cookie[] = visit.page.cookies;
  let requests = 0;
  let bytesLeft = maxBytes;
  let lacksParts = false;

  async function download(url: URL, headers: Record<string, string>): Promise<Fetched> {
    visit.rules.check(url);
    const request = requestFor({ ...visit, page: { ...visit.page, cookies } }, url);
    const result = await http.get({
      ...request,
      headers: { ...request.headers, ...headers },
      maxBytes: Math.max(0, bytesLeft),
      signal,
      // The browser follows it, so that its rules between origins hold.
      beforeRedirect: async (_to, { isRepeat }) => isRepeat,
    });
    if (result.kind === "stopped")
      return { status: 302, headers: { location: result.url.href }, body: Buffer.alloc(0) };
    bytesLeft -= result.body.length;
    cookies = mergeCookies(cookies, result.cookies);
    lacksParts ||= result.warnings !== undefined;
    return result;
  }

  function giveUp(): undefined {
    lacksParts = true;
  }

  const fetchInstead: RenderRequest["fetchInstead"] = async ({ url, method, headers }) => {
    if (url.protocol !== "https:" || url.username || !isSameSite(url, pageUrl)) return undefined;
    if (method !== "GET" || ++requests > MOST_REQUESTS) return giveUp();
    const lane = requests % AT_ONCE;
    const answer = Promise.resolve(lanes[lane])
      .then(() => download(url, headers))
      .catch(giveUp);
    lanes[lane] = answer;
    return answer;
  };

  return { fetchInstead, warnings: () => (lacksParts ? [LACKS_PARTS] : []), end: () => ended.abort() };
}
