import { randomUUID } from "node:crypto";
import type { LonglineError } from "@longline/core";
import { loadInBrowser } from "./load-in-browser.ts";
import type { Render } from "./render.ts";
import type { Response, Visit } from "./types.ts";
import { mergeCookies } from "./whole/more-requests.ts";

const OLD_TLS =
  "The browser refuses this site's old TLS, so the page was rendered without the site's own scripts, styles and data.";

/** Renders a page whose answer the browser has refused, and which the HTTP client has then read. It asks for it no more. */
export async function renderFetched(
  render: Render,
  visit: Visit,
  { fetched, refusal, maxBytes }: { fetched: Response; refusal: LonglineError; maxBytes: number },
) {
  const { url, redirects, warnings = [] } = fetched;
  const type = fetched.headers["content-type"];
  if (type && !/html/i.test(type)) return fetched;

  const inOwnTab: Render = (request) => render({ ...request, fetched, sessionKey: randomUUID(), isOnlyPage: true });
  const page = { ...visit.page, cookies: mergeCookies(visit.page.cookies, fetched.cookies) };
  const loaded = await loadInBrowser(inOwnTab, { ...visit, page }, { url, maxBytes, pace: async () => null });
  if (loaded.kind === "wait") return loaded;
  if (loaded.kind === "useHttp") return { ...fetched, warnings: [...warnings, ...loaded.warnings] };
  return {
    ...loaded,
    redirects,
    cookies: mergeCookies(fetched.cookies, loaded.cookies),
    warnings: [...warnings, ...(loaded.warnings ?? []), ...(refusal.code === "tls_failed" ? [OLD_TLS] : [])],
  };
}
