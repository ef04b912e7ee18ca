import { type Conversion, contentHashOf } from "@longline/convert";
import {
  type Content,
  hasSealedLogin,
  joinWarnings,
  parseTargetUrl,
  qualityAt,
  type Rulebook,
  withoutLogin,
} from "@longline/core";
import {
  type CachedFacts,
  type CacheEntry,
  type CacheKey,
  type LeasedPage,
  packAround,
  packBody,
  packDocument,
  packLinks,
  unpackValue,
  type Verdict,
} from "@longline/store";
import type { Assets } from "../runtime/assets.ts";
import { attachmentsOf } from "./attachments.ts";
import { documentOf, type Origin, renderedWithOf, serverMetadataOf } from "./document.ts";
import { tagsOf } from "./page-tags.ts";
import { scriptFactsOf } from "./scripts/cached.ts";
import type { Response, Visit } from "./types.ts";

// Makes the result of a page, from what was just read or from the cache.

interface Request {
  scrapeId: string;
  page: LeasedPage;
  rules: Rulebook;
  startedAt: number;
}

interface Fresh {
  visit: Visit;
  response: Response;
  conversion: Conversion;
  /** Whether a crawl that takes this page from the cache may go on from `conversion.discovered`. */
  keepsLinks: boolean;
}

function refusalOf({ rules }: Request, facts: CachedFacts): Verdict | undefined {
  const quality = qualityAt(facts.statusCode, facts.quality);
  if (!rules.qualityGate || quality === "ok") return undefined;
  const message = `The page's quality is ${quality}, and the policy's quality gate takes only ok pages.`;
  return { kind: "failed", failure: { code: "low_quality", message } };
}

function originOf({ scrapeId, page, startedAt }: Request, url: URL, facts: CachedFacts): Origin {
  const { statusCode, contentType, renderedWith, proxyUsed, contentHash = "" } = facts;
  const elapsedMs = performance.now() - startedAt;
  const isOfCrawl = page.role === "start" || page.landedUrl !== null;
  // The store puts an encrypted login back as the document is read.
  const sourceURL = hasSealedLogin(page.url) ? withoutLogin(page.url) : page.url;
  return {
    ...{ scrapeId, sourceURL, url: url.href, statusCode, contentType, elapsedMs },
    ...{ contentHash, renderedWith, proxyUsed, proxyEscalated: page.escalated },
    ...(isOfCrawl && { crawlDepth: page.depth, linkedFrom: page.linkedFrom ?? undefined }),
  };
}

const sensitivityOf = ({ page, rules }: Request, url: URL) =>
  rules.warningFor(url) ?? (page.url === url.href ? undefined : rules.warningFor(parseTargetUrl(page.url)));

function factsOf({ visit: { page, egress }, response, conversion }: Fresh): CachedFacts {
  const { status, headers, url, rendered, frames, renderedFrames = [] } = response;
  const fetchedFrames = [...(frames ?? [])].flatMap(([href, frame]) => (frame ? [href, frame.url] : []));
  const frameUrls = [...new Set([...renderedFrames, ...fetchedFrames])];
  const hasMoved = response.redirects + page.redirects > 0 || (rendered && url.href !== parseTargetUrl(page.url).href);
  // An app's shell or a frameset stays the same while its content changes, and an ETag holds only for the URL that gave it.
  const canRevalidate = !rendered && !frames && !hasMoved;
  return {
    statusCode: status,
    contentType: headers["content-type"] ?? "",
    renderedWith: renderedWithOf(conversion, rendered !== undefined),
    proxyUsed: egress?.pool ?? "basic",
    quality: conversion.quality,
    contentHash: conversion.contentHash,
    warnings: conversion.warnings.filter(Boolean),
    scripts: scriptFactsOf(response, conversion),
    tags: tagsOf(conversion.metadata, headers, url),
    ...(hasMoved && { movedTo: url.href }),
    ...(frameUrls.length > 0 && { frames: frameUrls }),
    ...(canRevalidate && { etag: headers.etag, lastModified: headers["last-modified"] }),
  };
}

/** A warning about the loading means that the page may be incomplete. */
const isWorthCaching = ({ response: { status, warnings }, conversion: { quality, check } }: Fresh) =>
  status < 300 && !check && (quality === "ok" || quality === "thin") && !warnings?.length;

export async function freshVerdict(signer: Assets, request: Request, fresh: Fresh): Promise<Verdict> {
  const { visit, response, conversion } = fresh;
  const { job, cached } = visit;
  const facts = factsOf(fresh);
  const refusal = refusalOf(request, facts);
  if (refusal) return refusal;

  const origin = originOf(request, response.url, facts);
  if (cached) origin.cacheState = "miss";
  const sensitivity = sensitivityOf(request, response.url);
  const { fields, assets } = await attachmentsOf(signer, response, job.spec.scrape);
  // We may have tried another spelling of the URL ourselves. The site did not redirect there, so that must not be cached.
  const isGuessed = visit.page.role === "start" && visit.page.movedTo !== null;
  if (!cached?.use.writes || isGuessed || !isWorthCaching(fresh)) {
    const document = await packDocument({ ...documentOf(conversion, origin, sensitivity), ...fields });
    return { kind: "document", document, assets };
  }

  const body = await packBody(job.teamId, { ...conversion.content, ...fields }, conversion.metadata);
  const links = fresh.keepsLinks ? await packLinks(conversion.discovered) : null;
  const warning = joinWarnings([...facts.warnings, sensitivity]);
  return {
    kind: "document",
    document: packAround(body, serverMetadataOf(origin, facts.quality), warning),
    cache: { ...cached.key, facts, body, links, fetchedAt: new Date(), isHit: false },
  };
}

export const urlOfEntry = (page: LeasedPage, { facts }: CacheEntry): URL => parseTargetUrl(facts.movedTo ?? page.url);

/** Undefined for an entry that an earlier release wrote without Markdown. Such an entry cannot be used. */
export function contentHashOfEntry({ facts, body }: CacheEntry): string | undefined {
  if (facts.contentHash !== undefined) return facts.contentHash;
  const { markdown } = unpackValue<Content>(body.data);
  return markdown === undefined ? undefined : contentHashOf(markdown);
}

/** An earlier release let a page's meta tag have this name. A start page has no `linkedFrom` that would replace it. */
export const hasOwnLinkedFrom = ({ body }: CacheEntry): boolean =>
  "linkedFrom" in unpackValue<{ metadata: object }>(body.data).metadata;

export function cachedVerdict(request: Request, key: CacheKey, entry: CacheEntry): Verdict {
  const { body, fetchedAt } = entry;
  const facts = { ...entry.facts, contentHash: contentHashOfEntry(entry) };
  const url = urlOfEntry(request.page, entry);
  const origin: Origin = { ...originOf(request, url, facts), cacheState: "hit", cachedAt: fetchedAt.toISOString() };
  const warning = joinWarnings([...facts.warnings, sensitivityOf(request, url)]);
  return (
    refusalOf(request, facts) ?? {
      kind: "document",
      document: packAround(body, serverMetadataOf(origin, facts.quality), warning),
      cache: { ...key, ...entry, facts, isHit: true },
    }
  );
}
