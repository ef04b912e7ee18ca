import { hashKey, type Validators } from "@longline/store";
import { isNamedLikeSitemap } from "../find-sitemaps.ts";
import { readsLinks } from "../follows-links.ts";
import { siteOf } from "../site.ts";
import type { Response, Visit } from "../types.ts";
import type { SeriesView } from "./look-up.ts";

const IS_CONDITION = /^if-(none-match|modified-since)$/i;
const CAN_BE_SENT = /^[\x20-\x7e\x80-\xff]{1,1024}$/;

const requestOf = ({ shape }: SeriesView, url: URL) =>
  hashKey(`${shape.request} ${url.origin}${url.pathname}${url.search}`);

/** The validators to send to `url`, if a 304 from there would tell all that this visit needs to know. */
export async function validatorsFor(visit: Visit, url: URL): Promise<Validators | undefined> {
  const { job, page, series } = visit;
  if (!series || page.role === "sitemap" || isNamedLikeSitemap(page) || page.isRetry) return undefined;
  if (page.suspicion !== null) return undefined;
  if (Object.keys(job.spec.scrape.headers).some((name) => IS_CONDITION.test(name))) return undefined;
  const known = await series.knownAt(url);
  const { digest, validators } = known[0]?.last ?? {};
  if (!digest || validators?.request !== requestOf(series, url)) return undefined;
  // An id that is new needs the document.
  if (known.some(({ last }) => last?.digest !== digest)) return undefined;
  const needsLinks = readsLinks(visit, siteOf(job, page.landedUrl ?? url.href), url);
  return validators.coverLinks || !needsLinks ? validators : undefined;
}

function givenIn({ headers }: Response): Pick<Validators, "etag" | "lastModified"> {
  const [etag, date] = [headers.etag, headers["last-modified"]].map((text) =>
    CAN_BE_SENT.test(text ?? "") ? text : undefined,
  );
  // A date counts in seconds, so it would not show a second change within the second of this answer.
  const isSettled = Date.parse(date ?? "") + 1_000 <= (Date.parse(headers.date ?? "") || Date.now());
  return { etag, lastModified: isSettled ? date : undefined };
}

/** What to ask with next time. An app's shell or a frameset stays the same while its content changes, so it has none. */
export function validatorsOf(
  series: SeriesView,
  response: Response,
  facts: Pick<Validators, "coverLinks" | "contentHash">,
): Validators | null {
  const given = givenIn(response);
  if (response.rendered || response.frames || response.warnings?.length || !(given.etag || given.lastModified))
    return null;
  return { ...given, ...facts, statusCode: response.status, request: requestOf(series, response.url) };
}

/** A 304 may bring new validators, and need not repeat the others. */
export function refreshed(sent: Validators, response: Response): Validators {
  const { etag = sent.etag, lastModified = sent.lastModified } = givenIn(response);
  return { ...sent, etag, lastModified };
}
