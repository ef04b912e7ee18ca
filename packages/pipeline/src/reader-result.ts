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

export function readerMetadataOf({ title, description, statusCode, elapsedMs }: Metadata) {
  return { title: title ?? null, description: description ?? null, statusCode, duration: elapsedMs, cached: false };
}

/** One entry of a job's `results`. */
export function readerResultOf({ url, json, failure }: Pick<PageResult, "url" | "json" | "failure">) {
  if (json === null) return { url, error: failure?.message, errorCode: failure?.code, credits: 0 };
  const { metadata, ...content } = JSON.parse(json) as Document;
  const { statusCode, creditsUsed, proxyUsed } = metadata;
  return {
    ...readerUrlsOf(metadata),
    ...content,
    statusCode,
    // The SDKs' versions agree on no other name, and this reader's version is not known.
    ...(proxyUsed === "basic" && { proxyMode: "standard" }),
    credits: creditsUsed,
    metadata: { ...metadata, ...readerMetadataOf(metadata) },
    ...(isTransientStatus(statusCode) && { error: `The site answered ${statusCode}.` }),
  };
}
