import {
  type Document,
  type Job,
  type ListedResult,
  outcomesOf,
  type PageResult,
  progressOf,
  withoutLogin,
} from "@longline/core";
import { presentJob } from "../reader/present.ts";

/** Unlike the API's, `completed` and `total` count every URL: unchanged and untried ones too. */
export function presentConsoleJob(job: Job) {
  const { spec, documents, errors, createdAt, endedAt } = job;
  const retainsNothing = spec.scrape.zeroDataRetention === true;
  const { unchanged, untried } = outcomesOf(job);
  const { settled, total } = progressOf(job);
  const completed = documents + errors + unchanged - (endedAt ? 0 : job.retryingPages);
  return {
    ...presentJob(job),
    target: spec.url === null || retainsNothing ? null : withoutLogin(spec.url),
    completed,
    total: completed + (total - settled) + untried,
    retainsNothing,
    // Worked out here, as a browser's clock may be wrong.
    durationMs: Math.max(0, (endedAt?.getTime() ?? Date.now()) - createdAt.getTime()),
  };
}

export function presentRow({ position, url, outcome, label, statusCode, bytes, failure }: ListedResult) {
  return { position, url: withoutLogin(url), outcome, customId: label?.customId, statusCode, bytes, failure };
}

export function presentPage({ url, outcome, label, json, failure, contentHash, provenance, at }: PageResult) {
  const page = { url: withoutLogin(url), outcome, ...label, ...provenance, failure };
  if (json === null) return { ...page, document: null, ...(outcome === "unchanged" && { contentHash, fetchedAt: at }) };
  const { metadata, ...content } = JSON.parse(json) as Document;
  const urls = { url: withoutLogin(metadata.url), sourceURL: withoutLogin(metadata.sourceURL) };
  const document = { ...content, metadata: { ...metadata, ...urls } };
  const { crawlDepth, linkedFrom, fetchedAt } = metadata;
  return { ...page, document, crawlDepth, linkedFrom, contentHash: metadata.contentHash, fetchedAt };
}
