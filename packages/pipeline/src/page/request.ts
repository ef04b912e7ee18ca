import { domainOf, parseTargetUrl } from "@longline/core";
import type { HttpRequest } from "@longline/net";
import type { Visit } from "./visit.ts";

const HARMLESS_HEADER = /^(user-agent|accept|accept-language)$/i;

/** The part of a request that the caller decides. A crawl's headers may be secrets, so other sites get few of them. */
export function requestFor({ job, page, signal }: Visit, url: URL): Omit<HttpRequest, "maxBytes"> {
  const { headers, timeoutMs, skipTlsVerification } = job.spec.scrape;
  const named = parseTargetUrl(job.spec.url ?? page.url);
  const isHome = !job.spec.crawl || [named, new URL(page.landedUrl ?? named)].map(domainOf).includes(domainOf(url));
  return {
    url,
    headers: isHome
      ? headers
      : Object.fromEntries(Object.entries(headers).filter(([name]) => HARMLESS_HEADER.test(name))),
    credentialsFor: named,
    timeoutMs,
    skipTlsVerification,
    signal,
  };
}
