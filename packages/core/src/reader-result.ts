import type { Document } from "./document.ts";
import type { Job, PageResult } from "./job.ts";
import { isTransientStatus } from "./job.ts";
import type { ScrapeOptions } from "./options.ts";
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
export function readerResultOf(
  { url, json, failure }: Pick<PageResult, "url" | "json" | "failure">,
  job?: Pick<Job, "spec">,
) {
  if (json === null) return { url, error: failure?.message, errorCode: failure?.code, credits: 0 };
  const { metadata, ...content } = JSON.parse(json) as Document;
  const { statusCode, creditsUsed } = metadata;
  const { proxyMode } = readerProxyOf(metadata, job?.spec.scrape);
  return {
    ...readerUrlsOf(metadata),
    ...content,
    statusCode,
    proxyMode,
    credits: creditsUsed,
    metadata: { ...metadata, ...readerMetadataOf(metadata), proxyMode },
    ...(isTransientStatus(statusCode) && { error: `The site answered ${statusCode}.` }),
  };
}
