import type { Conversion } from "@longline/convert";
import { isGone, outcomeOfDocument, parseTargetUrl, qualityAt } from "@longline/core";
import { packLinks, type Sighting, unpackLinks, type Validators, type Verdict } from "@longline/store";
import type { Response, Visit } from "../types.ts";
import { digestOf } from "./digest.ts";
import type { Known, SeriesView } from "./look-up.ts";
import { type Finding, nameOf, unread } from "./unread.ts";
import { refreshed, validatorsOf } from "./validators.ts";

/** With `verdict` when the page is unchanged under all its ids. */
export type Comparison = Finding & { verdict?: Verdict };

interface Answer {
  response: Response;
  conversion: Conversion;
  /** The conversion has the page's links, and a 304 for this version may stand for them. */
  hasLinks: boolean;
  keepsLinks: boolean;
  /** A start page outside the crawl's scope, which gives no result. */
  isForLinksOnly: boolean;
}

const packed = async (links: string[]) => (await packLinks(links)).toString("base64");
const linksOf = ({ last }: Known) => (last?.links ? unpackLinks(last.links) : []);

function unchanged(known: Known, contentHash: string, validators: Validators | null, links?: string): Sighting {
  const { entryKey, last } = known;
  return { ...nameOf(known), kind: "unchanged", basedOn: last?.version ?? 0, entryKey, contentHash, validators, links };
}

/** Notes where a crawl's page redirects to, so that the crawl can still get there while the page fails. */
async function redirectOf({ job, page }: Visit, series: SeriesView, url: URL, arrived: Known): Promise<Sighting[]> {
  const [source] = job.spec.crawl ? await series.knownAt(parseTargetUrl(page.url)) : [];
  if (!source || source.name.urlKey === arrived.name.urlKey) return [];
  return [{ ...source.name, kind: "passed", links: await packed([url.href]) }];
}

/** The site has answered 304 to the series' validators. */
export async function notModified(visit: Visit, series: SeriesView, response: Response, sent: Validators) {
  const known = await series.knownAt(response.url);
  const [first] = known as [Known];
  const { statusCode, contentHash } = sent;
  const sightings = known.map((each) => unchanged(each, contentHash, refreshed(sent, response)));
  return {
    verdict: { kind: "unchanged", statusCode, contentHash } as const,
    sightings: [...sightings, ...(await redirectOf(visit, series, response.url, first))],
    links: linksOf(first),
  };
}

/** Compares a page with what its series last delivered. Only an `ok` page can be unchanged. */
export async function compare(visit: Visit, series: SeriesView, answer: Answer): Promise<Comparison> {
  const { page, rules } = visit;
  const { response, conversion, hasLinks } = answer;
  const { status: statusCode, url } = response;
  const { discovered, contentHash = "" } = conversion;
  const quality = qualityAt(statusCode, conversion.quality);
  const outcome = outcomeOfDocument({ statusCode, quality });
  const known = await series.knownAt(url);
  const [first] = known as [Known];
  const redirect = await redirectOf(visit, series, url, first);

  if (outcome === "httpError" && isGone(statusCode) && page.role !== "start") {
    return { sightings: [...known.map(({ name }) => ({ ...name, kind: "missing" }) as const), ...redirect], links: [] };
  }
  const lostLinks = hasLinks && discovered.length === 0 ? linksOf(first).length : 0;
  // A page that has become blank is more likely broken than emptied.
  if (quality !== "ok" && (outcome !== "lowQuality" || quality !== "thin" || lostLinks > 0)) {
    const reason = outcome === "httpError" ? `status ${statusCode}` : quality;
    const isDelivered = outcome === "lowQuality" && !rules.qualityGate && !answer.isForLinksOnly;
    const found = await unread(visit, series, { reason, url, isDelivered });
    return { ...found, links: [...discovered, ...found.links] };
  }

  const links = hasLinks ? await packed(discovered) : undefined;
  // Such a start page is most often a notice of maintenance.
  const gap = page.role === "start" && lostLinks > 1 ? "it has lost all its links" : response.gap;
  const forAll = (sight: (each: Known) => Sighting) => ({
    ...{ sightings: [...known.map(sight), ...redirect], gap, links: discovered },
  });
  if (answer.isForLinksOnly) return forAll(({ name }) => ({ ...name, kind: "passed", links }));
  if (quality !== "ok" && rules.qualityGate) return forAll((each) => ({ ...nameOf(each), kind: "failed", links }));

  const digest = quality === "ok" ? digestOf(series.shape.result, conversion, response.rendered) : null;
  const validators = digest ? validatorsOf(series, response, { coverLinks: answer.keepsLinks, contentHash }) : null;
  const isSame = ({ last }: Known) => digest !== null && last?.digest === digest && !page.isRetry;
  const found = forAll((each) =>
    isSame(each)
      ? unchanged(each, contentHash, validators, links)
      : { ...each.name, kind: "delivered", digest, basedOn: each.own?.version ?? null, validators, links },
  );
  return known.every(isSame) ? { ...found, verdict: { kind: "unchanged", statusCode, contentHash } } : found;
}
