import { type Cookie, domainOf, isConnectionHeader, isHarmlessHeader, parseTargetUrl } from "@longline/core";
import { type HttpRequest, isSameSite, maySeeSecrets } from "@longline/net";
import type { Response, Visit } from "./types.ts";

/** The URL that the caller gave. Its headers and its login are for that site alone, wherever a crawl goes from there. */
const namedUrlOf = ({ job, page }: Visit) => job.spec.url ?? page.url;

/** The part of a request that the caller decides. Logins are decrypted here, and nowhere else in a worker. */
export function requestFor(visit: Visit, url: URL): Omit<HttpRequest, "maxBytes"> {
  const { job, page, signal, egress, openLogin } = visit;
  const { headers, timeoutMs, skipTlsVerification } = job.spec.scrape;
  const { pass } = visit.checks;
  return {
    url: url.username ? new URL(openLogin(url.href)) : url,
    headers: pass ? { "user-agent": pass.userAgent, ...headers } : headers,
    credentialsFor: parseTargetUrl(openLogin(namedUrlOf(visit))),
    cookies: pass ? [...page.cookies, ...pass.cookies] : page.cookies,
    proxy: egress?.proxy,
    timeoutMs,
    skipTlsVerification,
    signal,
  };
}

/** Tells the caller which of its headers a page was loaded without, as the page may differ or be a refusal. */
export function withheldWarning(visit: Visit, { url, hasWithheld, rendered }: Response): string | undefined {
  if (!hasWithheld && !rendered) return undefined;
  const named = parseTargetUrl(namedUrlOf(visit));
  if (rendered && maySeeSecrets(url, named)) return undefined;
  // A browser keeps the Cookie header as cookies, which know no port.
  const wasSent = (name: string) =>
    rendered && /^cookie$/i.test(name) && url.protocol === named.protocol && isSameSite(url, named);
  const names = Object.keys(visit.job.spec.scrape.headers).filter(
    (name) => !isHarmlessHeader(name) && !isConnectionHeader(name) && !wasSent(name),
  );
  const withheld = named.username || named.password ? ["the URL's login", ...names] : names;
  if (withheld.length === 0) return undefined;
  const why = isSameSite(url, named) ? "never to another port, or from HTTPS to HTTP" : "never to another site";
  return `${url.origin} was not sent ${withheld.join(", ")}. Headers and logins for ${named.origin} go ${why}.`;
}

/** The cookies to store for a crawl's later pages: those of its own site that are new, changed or deleted. */
export function cookiesToKeep({ job, page }: Visit, at: URL, given: Cookie[]): Cookie[] {
  if (!job.spec.crawl || given.length === 0) return [];
  const home = domainOf(new URL(page.landedUrl ?? at));
  const isSame = (a: Cookie, b: Cookie) =>
    a.name === b.name && a.value === b.value && a.domain === b.domain && a.path === b.path;
  return given.filter(
    (cookie) =>
      `.${cookie.domain}`.endsWith(`.${home}`) &&
      ((cookie.expiresAt ?? Number.POSITIVE_INFINITY) <= Date.now() ||
        !page.cookies.some((held) => isSame(held, cookie))),
  );
}
