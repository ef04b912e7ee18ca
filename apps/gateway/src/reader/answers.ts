import { quality } from "../firecrawl/answers.ts";
import { COST_FIELD, USAGE_FIELDS } from "../firecrawl/model-answers.ts";
import {
  among,
  boolean,
  failed,
  integer,
  named,
  noted,
  object,
  orNull,
  string,
  time,
  uuid,
} from "../http/json-schema.ts";

// The schemas of the answers that Reader's routes share.

const content = { finalUrl: string, markdown: string, html: string, screenshot: noted(string, "A PNG in base64") };

export const READER_ERROR = named(
  "ReaderError",
  object({
    success: failed,
    error: object({ code: noted(string, "Branch on this"), message: string, docsUrl: string }, { details: object({}) }),
  }),
);

const READER_METADATA = named(
  "ReaderMetadata",
  object(
    { title: orNull(string), description: orNull(string), statusCode: integer, duration: integer, cached: boolean },
    {
      ...{ scrapedAt: time, quality, proxyMode: among("standard", "premium", "stealth") },
      extraction: object({}, { ...USAGE_FIELDS, ...COST_FIELD, extractionError: string, extractionErrorCode: string }),
    },
  ),
);

export const READER_PAGE = named(
  "ReaderPage",
  object(
    { url: string, metadata: READER_METADATA },
    { ...content, extracted: noted({}, "With `extract`. Null if it failed: see `metadata.extraction`") },
  ),
);

export const READER_RESULT = named(
  "ReaderResult",
  object(
    { url: string, credits: integer },
    { ...content, statusCode: integer, metadata: READER_METADATA, error: string, errorCode: string },
  ),
);

export const READER_JOB = named(
  "ReaderJob",
  object({
    id: uuid,
    status: among("queued", "processing", "completed", "failed", "cancelled"),
    mode: among("batch", "crawl"),
    ...{ total: integer, completed: integer, creditsUsed: integer, error: orNull(string) },
    ...{ createdAt: time, startedAt: orNull(time), completedAt: orNull(time) },
  }),
);

export const PAGINATION = named(
  "Pagination",
  object({ total: integer, skip: integer, limit: integer, hasMore: boolean }, { next: string }),
);
