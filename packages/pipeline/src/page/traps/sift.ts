import { contentHashOf } from "@longline/convert";
import { parseLink, type Shape, type Skip, tokenOf } from "@longline/core";
import { hashKey, type Sighting, type SkippedUrl, type VisitRecord } from "@longline/store";
import type { Converted } from "../convert-page.ts";
import type { Discoverer } from "../discover.ts";
import { findPages } from "../find-pages.ts";
import type { Site } from "../site.ts";
import type { Visit, VisitResult } from "../types.ts";
import { claimOf, digestOf, digestsAt, originalOf } from "./copies.ts";
import type { PageSigns } from "./signs.ts";
import { sortLinks } from "./sort-links.ts";
import { type Suspicion, suspicionsOf } from "./suspects.ts";
import { yieldOf } from "./yield.ts";

type Findings = Pick<VisitRecord, "verdict" | "sightings" | "digest" | "copy" | "trap">;

interface Sifted {
  record: Findings;
  links: string[];
  skips: SkippedUrl[];
  suspicions: Suspicion[];
}

const NOINDEX: Skip = { reason: "robots", rule: "noindex", detail: "The page says noindex." };

/** Applies the crawl's rules to one page, and gathers what the commit needs to tell a copy or a trap. */
async function sift(visit: Visit, site: Site, given: Findings, hrefs: string[], signs?: PageSigns): Promise<Sifted> {
  const { foldDuplicates, avoidTraps, obeyRobotsTags } = site.crawl;
  const { page, job } = visit;
  const isNofollow = Boolean(obeyRobotsTags && signs?.tags.nofollow);
  const { followed: links, skips } = sortLinks(site, hrefs, isNofollow);
  const sifted: Sifted = { record: { ...given }, links, skips, suspicions: [] };
  const { record } = sifted;
  // A wall or an error looks the same at every URL, and says nothing of the page behind it.
  if (!signs || signs.status >= 400 || (signs.quality !== "ok" && signs.quality !== "thin")) return sifted;

  const { url, tags } = signs;
  const isHidden = obeyRobotsTags && tags.noindex && record.verdict.kind !== "skipped";
  if (isHidden) {
    record.verdict = { kind: "skipped", skip: NOINDEX };
    record.sightings &&= record.sightings.map(({ urlKey, key, url, links }) => ({
      urlKey,
      key,
      url,
      links,
      kind: "passed",
    }));
  }
  const original = foldDuplicates && !isHidden ? originalOf(site, url, tags.canonical) : undefined;
  const suspicions = avoidTraps ? await suspicionsOf(signs, links, page) : [];
  // A map makes no Markdown. It visits a page a second time when another turns out to name it as canonical.
  const needsDigest = !signs.contentHash && job.kind === "map" && (page.attempt > 1 || page.role === "start");
  const markdown = original || suspicions.length > 0 || needsDigest ? await signs.markdown() : undefined;
  const contentHash = signs.contentHash ?? (markdown === undefined ? undefined : contentHashOf(markdown));
  if (contentHash && !isHidden) record.digest = digestOf(contentHash);
  // A 304 would bring none of what is worked out here.
  if (original || suspicions.length > 0 || isNofollow) record.sightings &&= record.sightings.map(withoutValidators);
  if (markdown === undefined) return sifted;

  // Pages with no text are all alike.
  if (original && /\S/.test(markdown)) {
    record.copy = claimOf(site, original, url, markdown);
    const isFollowed = tags.canonical && !isNofollow && site.crawl.sitemap !== "only" && site.wants(original);
    if (isFollowed && page.depth < (site.crawl.maxHops ?? Infinity) && !links.includes(original.href)) {
      links.push(original.href);
      record.copy.isOnlyNamed = true;
    }
  }
  const [first] = suspicions;
  if (first) {
    const inScope = links.flatMap((link) => parseLink(link) ?? []).filter((link) => site.judge(link) === "inside");
    const { kind, family } = first.shape;
    record.trap = {
      kind,
      family: hashKey(family),
      ...yieldOf(suspicions, { url, markdown, links: inScope }),
    };
    const { above } = first;
    if (above) record.trap.above = { key: site.addressOf(above).key, digests: digestsAt(above, url, markdown) };
  }
  return { ...sifted, suspicions };
}

const withoutValidators = (sighting: Sighting): Sighting =>
  "validators" in sighting ? { ...sighting, validators: null } : sighting;

/** Sifts a page, and finds its links. Those that lead further into a possible trap go to `suspects`. */
export async function siftAndDiscover(
  discoverer: Discoverer,
  visit: Visit,
  site: Site,
  { links, signs, ...given }: Converted,
): Promise<VisitResult> {
  const sifted = await sift(visit, site, given, links, signs);
  const { skips, remember, ...found } = await findPages(discoverer, visit, site, sifted.links);
  const record: VisitRecord = { page: visit.page, ...sifted.record, ...found, skips: [...skips, ...sifted.skips] };
  if (record.copy?.isOnlyNamed) {
    // No link leads there, so it is no error that robots.txt forbids it.
    const named = record.copy.original.key;
    record.found = record.found?.filter(({ key, state }) => key !== named || state !== "failed");
  }
  if (site.crawl.avoidTraps) setSuspectsAside(record, sifted.suspicions);
  // A link that is suspect because of its page is not remembered, as it may yet be found on an ordinary one.
  return record.trap && record.suspects ? { record } : { record, onStored: remember };
}

const HAS_ADDRESS_IN_QUERY = /=(\/|%2F|https?[:%])/i;

function suspectShapeOf(href: string, suspicions: Suspicion[]): Shape | undefined {
  const mayReturn = HAS_ADDRESS_IN_QUERY.test(href);
  const url = mayReturn || suspicions.length > 0 ? new URL(href) : undefined;
  // Only the frontier encrypts a login.
  if (!url || url.username || url.password) return undefined;
  // Each ordinary page may have its own link to the login form.
  return suspicions.map(({ ofLink }) => ofLink(url)).find(Boolean) ?? (mayReturn ? tokenOf(url) : undefined);
}

function setSuspectsAside(record: VisitRecord, suspicions: Suspicion[]): void {
  record.found = record.found?.filter((page) => {
    const mayWait = page.state === "held" && page.depth > 0 && page.key !== record.copy?.original.key;
    const shape = mayWait ? suspectShapeOf(page.url, suspicions) : undefined;
    if (!shape) return true;
    record.suspects ??= [];
    record.suspects.push({ ...page, kind: shape.kind, family: hashKey(shape.family) });
    return false;
  });
}
