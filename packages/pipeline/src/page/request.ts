import { type Cookie, domainOf, parseTargetUrl } from "@longline/core";
import type { HttpRequest } from "@longline/net";
import type { Visit } from "./types.ts";

const HARMLESS_HEADER = /^(user-agent|accept|accept-language)$/i;

/** The part of a request that the caller decides. A crawl's headers may be secrets, so other sites get few of them. */
export function requestFor({ job, page, signal, egress }: Visit, url: URL): Omit<HttpRequest, "maxBytes"> {
  const { headers, timeoutMs, skipTlsVerification } = job.spec.scrape;
  const named = parseTargetUrl(job.spec.url ?? page.url);
  const isHome = !job.spec.crawl || [named, new URL(page.landedUrl ?? named)].map(domainOf).includes(domainOf(url));
  return {
    url,
    headers: isHome
      ? headers
      : Object.fromEntries(Object.entries(headers).filter(([name]) => HARMLESS_HEADER.test(name))),
    credentialsFor: named,
    cookies: page.cookies,
    proxy: egress?.proxy,
    timeoutMs,
    skipTlsVerification,
    signal,
  };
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
