import { type BrowserOptions, isHarmlessHeader, parseLink } from "@longline/core";
import { type GuardSession, isSameSite, maySeeSecrets } from "@longline/net";
import type { RenderRequest } from "@longline/pipeline";
import type { CDPSession } from "playwright-core";
import { ignoreClosed } from "../waiting.ts";
import { AD_DOMAINS, isAdHost } from "./ad-hosts.ts";
import { answerWith } from "./answer-with.ts";
import { acceptLanguageOf, localeOf } from "./identity.ts";
import type { watchTraffic } from "./traffic.ts";

const PICTURE_TYPES = ["Image", "Media", "Font"] as const;
// More than a chain of redirects or the rounds of a check. Each action may lead to as many again.
const MOST_LOADS = 25;

export function wantsPicture({ screenshot, actions = [] }: BrowserOptions): boolean {
  return Boolean(screenshot) || actions.some(({ type }) => type === "screenshot" || type === "pdf");
}

/**
 * Signs in to the guard's proxy, blocks what is not needed, and adds the caller's headers hop by hop.
 *
 * Playwright's routes and proxy credentials would pause every request and turn the cache off. Its routes also miss
 * redirects, and it offers the proxy's password to any site that asks for one.
 */
export async function intercept(
  { cdp, session, traffic }: { cdp: CDPSession; session: GuardSession; traffic: ReturnType<typeof watchTraffic> },
  request: RenderRequest,
  siteHeaders: Map<string, string>,
): Promise<void> {
  const { options, credentialsFor } = request;
  const blockedTypes = wantsPicture(options) ? [] : PICTURE_TYPES;
  const blocksAds = options.blockAds !== false;
  const { frameTree } = await cdp.send("Page.getFrameTree");
  const acceptLanguage = acceptLanguageOf(request);
  const locale = localeOf(acceptLanguage);
  const harmless = [...siteHeaders].filter(([name]) => isHarmlessHeader(name));
  const referer = parseLink(siteHeaders.get("referer") ?? "")?.href;
  let pageUrl = request.url;
  let { fetched } = request;

  function headersFor(own: Record<string, string>, added: Iterable<[string, string]>, isDocument: boolean) {
    const headers = new Map(Object.entries(own).map(([name, value]) => [name.toLowerCase(), value]));
    // The browser puts its bare locale in place of the list that it was given.
    if (isDocument || headers.get("accept-language") === locale) headers.set("accept-language", acceptLanguage);
    for (const [name, value] of added) {
      // A script's own Accept, Content-Type or token is part of what it asks for.
      if (isDocument || !headers.has(name)) headers.set(name, value);
    }
    return [...headers].map(([name, value]) => ({ name, value }));
  }

  cdp.on("Fetch.requestPaused", async ({ requestId, request: paused, resourceType, frameId }) => {
    const url = URL.parse(paused.url);
    const isDocument = resourceType === "Document";
    if (url && isDocument && frameId === frameTree.frame.id) {
      pageUrl = url;
      // A page that reloads at once is faster than anything that watches it. The tab keeps its document.
      if (traffic.countLoad(url) > MOST_LOADS * (1 + (options.actions?.length ?? 0))) {
        cdp.send("Fetch.failRequest", { requestId, errorReason: "Aborted" }).catch(ignoreClosed);
        return;
      }
    }
    const isAd = url && blocksAds && isAdHost(url.hostname) && !isSameSite(url, pageUrl);
    const isBarred = url && isDocument && request.mayVisit?.(url) === false;
    if (!url || isAd || isBarred || blockedTypes.some((type) => type === resourceType)) {
      cdp.send("Fetch.failRequest", { requestId, errorReason: "BlockedByClient" }).catch(ignoreClosed);
      return;
    }
    if (fetched && isDocument) {
      answerWith(cdp, requestId, fetched);
      fetched = undefined;
      return;
    }
    const answer =
      request.fetchInstead && (await request.fetchInstead({ url, method: paused.method, headers: paused.headers }));
    if (answer) return answerWith(cdp, requestId, answer);
    const isHome = maySeeSecrets(url, credentialsFor);
    // The browser carries the caller's Referer over a redirect, unless a `url` makes it start the request anew.
    const dropsReferer = !isHome && referer !== undefined && paused.headers.Referer === referer;
    const own = dropsReferer ? { ...paused.headers, Referer: "" } : paused.headers;
    const headers = headersFor(own, isHome ? siteHeaders : harmless, isDocument);
    cdp
      .send("Fetch.continueRequest", { requestId, headers, ...(dropsReferer && { url: paused.url }) })
      .catch(ignoreClosed);
  });

  // The proxy asks for the password once, at the first document. The context then sends it with every request.
  // After a document that was fetched for the browser, it may ask at any request.
  cdp.on("Fetch.authRequired", ({ requestId, authChallenge }) => {
    const { username, password } = session;
    const authChallengeResponse =
      authChallenge.source === "Proxy"
        ? ({ response: "ProvideCredentials", username, password } as const)
        : ({ response: "CancelAuth" } as const);
    cdp.send("Fetch.continueWithAuth", { requestId, authChallengeResponse }).catch(ignoreClosed);
  });

  const blockable = [
    ...(["Document", ...blockedTypes] as const).map((resourceType) => ({ resourceType })),
    ...(blocksAds ? AD_DOMAINS : []).map((domain) => ({ urlPattern: `*${domain}*` })),
  ];
  await cdp.send("Fetch.enable", {
    handleAuthRequests: true,
    patterns: siteHeaders.size > 0 || fetched ? [{ urlPattern: "*" }] : blockable,
  });
}
