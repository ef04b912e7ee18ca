import { type Document, isTransientStatus, type Job, type PageResult, parseTargetUrl } from "@longline/core";

// Reader's shapes that both the API and the webhooks send.

type Metadata = Document["metadata"];

export const readerStatusOf = ({ status }: Pick<Job, "status">) => (status === "running" ? "processing" : status);

/** `finalUrl` appears only after a redirect, and not when the caller merely spelt the URL another way. */
export function readerUrlsOf({ sourceURL, url }: Metadata) {
  const hasMoved = withoutFragment(parseTargetUrl(sourceURL)) !== withoutFragment(new URL(url));
  return { url: sourceURL, ...(hasMoved && { finalUrl: url }) };
}

const withoutFragment = ({ origin, pathname, search }: URL) => origin + pathname + search;

/** The SDKs validate these names, so a page's own meta tags must never stand under them. */
export function readerMetadataOf(metadata: Metadata, scrapedAt: Date | undefined) {
  return {
    ...metadata,
    title: metadata.title ?? null,
    description: metadata.description ?? null,
    duration: metadata.elapsedMs,
    cached: false,
    scrapedAt: scrapedAt?.toISOString(),
    proxyMode: undefined,
    proxyEscalated: undefined,
    extraction: undefined,
  };
}

/** One entry of a job's `results`. */
export function readerResultOf(result: Pick<PageResult, "url" | "json" | "failure">) {
  const { url, json, failure } = result;
  if (json === null) return { url, error: failure?.message, errorCode: failure?.code, credits: 0 };
  const { metadata, ...content } = JSON.parse(json) as Document;
  const { statusCode, creditsUsed } = metadata;
  return {
    ...readerUrlsOf(metadata),
    ...content,
    statusCode,
    credits: creditsUsed,
    metadata: readerMetadataOf(metadata, undefined),
    ...(isTransientStatus(statusCode) && { error: `The site answered ${statusCode}.` }),
  };
}
