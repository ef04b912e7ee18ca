import { randomUUID } from "node:crypto";
import type { LonglineError } from "@longline/core";
import type { HttpClient } from "@longline/net";
import { loadInBrowser } from "./load-in-browser.ts";
import { createStandIn } from "./old-tls.ts";
import type { Render } from "./render.ts";
import type { Response, Visit } from "./types.ts";
import { mergeCookies } from "./whole/more-requests.ts";

/** Renders a page whose answer the browser has refused, and which the HTTP client has then read. It asks for it no more. */
export async function renderFetched(
  { render, http }: { render: Render; http: HttpClient },
  visit: Visit,
  { fetched, refusal, maxBytes }: { fetched: Response; refusal: LonglineError; maxBytes: number },
) {
  const { url, redirects, warnings = [] } = fetched;
  const type = fetched.headers["content-type"];
  if (type && !/html/i.test(type)) return fetched;

  const page = { ...visit.page, cookies: mergeCookies(visit.page.cookies, fetched.cookies) };
  const standIn =
    refusal.code === "tls_failed" ? createStandIn(http, { ...visit, page }, { url, maxBytes }) : undefined;
  const inOwnTab: Render = (request) =>
    render({
      ...request,
      fetched,
      fetchInstead: standIn?.fetchInstead,
      sessionKey: randomUUID(),
      isOnlyPage: true,
    }).finally(standIn?.end);
  const loaded = await loadInBrowser(inOwnTab, { ...visit, page }, { url, maxBytes, pace: async () => null });
  if (loaded.kind === "wait") return loaded;
  if (loaded.kind === "useHttp") return { ...fetched, warnings: [...warnings, ...loaded.warnings] };
  return {
    ...loaded,
    redirects,
    cookies: mergeCookies(fetched.cookies, loaded.cookies),
    warnings: [...warnings, ...(loaded.warnings ?? []), ...(standIn?.warnings() ?? [])],
  };
}
