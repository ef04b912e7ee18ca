import { isIP } from "node:net";
import { domainOf, type ErrorCode, isGone, LonglineError, parseTargetUrl } from "@longline/core";
import type { VisitRecord } from "@longline/store";
import { AGAIN, withVerdict } from "./early-ends.ts";
import { siteOf } from "./site.ts";
import type { Seen, Visit, VisitResult } from "./types.ts";

// Says when a URL is dead, so that another spelling of it is worth a try. The store keeps the spellings that links have.

const OF_HOST: string[] = ["dns_not_found", "connection_failed", "tls_failed"] satisfies ErrorCode[];
const OF_URL: string[] = [
  ...(["timeout", "too_many_redirects", "bad_response"] satisfies ErrorCode[]),
  ...(["robots_disallowed", "robots_unavailable"] satisfies ErrorCode[]),
];
/** These say nothing of the URL: the site wants a login, or is busy. */
const NOT_OF_URL = new Set([401, 408, 429, 502, 503, 504]);

export function withDeadSpelling(visit: Visit, seen: Seen, result: VisitResult): VisitResult {
  const { job, page } = visit;
  if (!job.spec.crawl || page.role === "sitemap") return result;
  const { record } = result;
  const move = page.role === "start" && nextStartSpelling(visit, seen, record);
  if (move) return withVerdict(visit, { ...AGAIN, move: { url: move.href, domain: domainOf(move), redirects: 0 } });

  if (seen.url?.pathname === "/" && !seen.url.search && record.destination) record.ledHome = page.role === "page";
  const { status, code } = troubleOf(seen);
  const isDead = (status >= 400 && !NOT_OF_URL.has(status)) || OF_HOST.includes(code) || OF_URL.includes(code);
  if (!isDead || record.verdict.kind === "again") return result;
  // Only a further row has another key than its URL. The first one's result has already said that the page is gone.
  const site = isGone(status) && page.role === "page" && page.landedUrl ? siteOf(job, page.landedUrl) : null;
  if (!site || site.addressOf(parseTargetUrl(page.url)).key === page.key) {
    return { ...result, record: { ...record, isDead } };
  }
  const verdict = {
    kind: "skipped",
    skip: { reason: "duplicate", detail: "Another spelling of it is gone too." },
  } as const;
  return { record: { page, verdict, sightings: record.sightings, isDead } };
}

function troubleOf({ response, error }: Seen): { status: number; code: string } {
  return { status: response?.status ?? 0, code: error instanceof LonglineError ? error.code : "" };
}

/**
 * No link leads to another spelling of a dead start URL, so they are guessed. After the last guess the URL is asked once
 * more as it was given, so that the result is about that.
 */
function nextStartSpelling({ job, page }: Visit, seen: Seen, { verdict }: VisitRecord): URL | undefined {
  if (page.redirects > 0 || (verdict.kind === "again" && !verdict.failed)) return undefined;
  const given = parseTargetUrl(page.url);
  const { status, code } = troubleOf(seen);
  if (page.movedTo === null) {
    if (verdict.kind === "again") return undefined;
    if (OF_HOST.includes(code)) return otherHostsOf(given)[0];
    const isMissing = isGone(status) && seen.url?.href === given.href && !job.spec.crawl?.isSlashGuessed;
    return isMissing ? otherPathsOf(given)[0] : undefined;
  }

  // A guess that leads elsewhere has met the site's answer for all unknown paths.
  const isLive = status < 400 && seen.url?.pathname.startsWith(stemOf(given));
  for (const guesses of isLive ? [] : [otherHostsOf(given), otherPathsOf(given)]) {
    const at = guesses.findIndex(({ href }) => href === page.movedTo);
    if (at >= 0) return guesses[at + 1] ?? given;
  }
  return undefined;
}

const stemOf = ({ pathname }: URL) => pathname.replace(/\/(index\.(html?|php))?$/, "");

function otherPathsOf(given: URL): URL[] {
  const stem = stemOf(given);
  if (stem === "" || /\.[a-z]+$/i.test(stem)) return [];
  return [`${stem}/`, stem, `${stem}/index.html`]
    .filter((pathname) => pathname !== given.pathname)
    .map((pathname) => Object.assign(new URL(given), { pathname }));
}

/** With or without `www`, and over HTTPS. Never from HTTPS to HTTP. */
function otherHostsOf(given: URL): URL[] {
  const { hostname, protocol, port } = given;
  const bare = hostname.replace(/^www\./, "");
  const hasWww = bare !== hostname || (hostname === domainOf(given) && hostname.includes(".") && !isIP(hostname));
  const hosts = hasWww ? [hostname, bare === hostname ? `www.${bare}` : bare] : [hostname];
  const protocols = protocol === "http:" && port === "" ? ["https:", protocol] : [protocol];
  return hosts
    .flatMap((host) => protocols.map((each) => Object.assign(new URL(given), { hostname: host, protocol: each })))
    .filter(({ href }) => href !== given.href);
}
