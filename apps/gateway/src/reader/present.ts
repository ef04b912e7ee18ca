import {
  type Document,
  type Job,
  jobFactsOf,
  overviewExplanationOf,
  progressOf,
  type ReaderScrapeOptions,
  readerMetadataOf,
  readerProxyOf,
  readerStatusOf,
  readerUrlsOf,
} from "@longline/core";

export function presentJob(job: Job) {
  const { settled, total } = progressOf(job);
  return {
    id: job.id,
    status: readerStatusOf(job),
    mode: job.kind,
    total,
    completed: settled,
    creditsUsed: job.creditsUsed,
    error: job.failure?.message ?? null,
    createdAt: job.createdAt.toISOString(),
    startedAt: job.startedAt?.toISOString() ?? null,
    completedAt: job.endedAt?.toISOString() ?? null,
    ...jobFactsOf(job),
  };
}

export const presentListedJob = (job: Job) => ({ ...presentJob(job), ...overviewExplanationOf(job) });

export function presentScrape(document: Document, scrapedAt: Date, asked: ReaderScrapeOptions) {
  const { metadata, json = null, llmUsage, formatErrors: [failed] = [], ...content } = document;
  const extraction = { ...llmUsage, extractionError: failed?.error, extractionErrorCode: failed?.code };
  return {
    ...readerUrlsOf(metadata),
    ...content,
    ...(asked.llm && { extracted: json }),
    // The Python SDK validates this object whatever its keys' spelling, so a page's own meta tags stay out.
    metadata: {
      ...readerMetadataOf(metadata),
      scrapedAt: scrapedAt.toISOString(),
      quality: metadata.quality,
      outcome: metadata.outcome,
      contentHash: metadata.contentHash,
      fetchedAt: metadata.fetchedAt,
      ...readerProxyOf(metadata, asked),
      ...(asked.llm && { extraction }),
    },
  };
}
