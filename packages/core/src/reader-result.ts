import type { Document } from "./document.ts";
import type { Job } from "./job.ts";
import { isTransientStatus } from "./job.ts";
import type { ScrapeOptions } from "./options.ts";
import { metadataWithoutDocument, type ShownResult } from "./result.ts";
import { parseTargetUrl } from "./url.ts";

// Reader's shapes that both the API and the webhooks send.

type Metadata = Document["metadata"];

export const readerStatusOf = ({ status }: Pick<Job, "status">) => (status === "running" ? "processing" : status);

/** `finalUrl` appears only after a redirect, and not when the caller merely spelt the URL another way. */
export function readerUrlsOf({ sourceURL, url }: Metadata) {
  const hasMoved = withoutFragment(parseTargetUrl(sourceURL)) !== withoutFragment(new URL(url));
  return { url: sourceURL, ...(hasMoved && { finalUrl: url }) };
}

const withoutFragment = ({ origin, pathname, search }: URL) => origin + pathname + search;

export function readerMetadataOf({ title, description, statusCode, elapsedMs, cacheState }: Metadata) {
  const cached = cacheState === "hit";
  return { title: title ?? null, description: description ?? null, statusCode, duration: elapsedMs, cached };
}

/** `stealthName` is what the caller called the stealth pool, if not `stealth`. It is stored with the job. */
export type ReaderScrapeOptions = ScrapeOptions & { stealthName?: "premium" };

/** Each version of Reader's SDKs accepts only its own name for the stealth pool. */
export function readerProxyOf({ proxyUsed, proxyEscalated }: Metadata, asked: ReaderScrapeOptions | undefined) {
  // Without the job's options, we cannot know which name the caller's SDK accepts.
  const stealthName = asked && (asked.stealthName ?? "stealth");
  return { proxyMode: proxyUsed === "basic" ? "standard" : stealthName, proxyEscalated };
}

/** One entry of a job's `results`. */
export function readerResultOf(result: ShownResult, job?: Pick<Job, "spec">) {
  const { url, json, failure, outcome, sequence, label } = result;
  const added = { outcome, sequence, ...label };
  if (json === null) {
    const error = failure && { error: failure.message, errorCode: failure.code };
    return { url, ...added, ...error, credits: 0, metadata: metadataWithoutDocument(result) };
  }
  const { metadata, ...content } = JSON.parse(json) as Document;
  const { statusCode, creditsUsed } = metadata;
  const { proxyMode } = readerProxyOf(metadata, job?.spec.scrape);
  return {
    ...readerUrlsOf(metadata),
    ...added,
    ...content,
    statusCode,
    proxyMode,
    credits: creditsUsed,
    metadata: { ...metadata, ...readerMetadataOf(metadata), proxyMode, outcome },
    ...(isTransientStatus(statusCode) && { error: `The site answered ${statusCode}.` }),
  };
}
