import { quality } from "../firecrawl/answers.ts";
import { COST_FIELD, USAGE_FIELDS } from "../firecrawl/model-answers.ts";
import { JOB_FACTS, LABEL_FIELDS, METADATA_WITHOUT_DOCUMENT, OUTCOME, RESULT_FIELDS } from "../http/job-schemas.ts";
import {
  among,
  boolean,
  either,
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
      ...RESULT_FIELDS,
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
    {
      url: string,
      outcome: OUTCOME,
      sequence: orNull(integer),
      credits: integer,
      metadata: either(READER_METADATA, METADATA_WITHOUT_DOCUMENT),
    },
    { ...content, ...LABEL_FIELDS, statusCode: integer, error: string, errorCode: string },
  ),
);

export const READER_JOB = named(
  "ReaderJob",
  object(
    {
      id: uuid,
      status: among("queued", "processing", "completed", "failed", "cancelled"),
      mode: among("batch", "crawl"),
      ...{ total: integer, completed: integer, creditsUsed: integer, error: orNull(string) },
      ...{ createdAt: time, startedAt: orNull(time), completedAt: orNull(time) },
      ...JOB_FACTS.required,
    },
    JOB_FACTS.optional,
  ),
);

export const PAGINATION = named(
  "Pagination",
  object({ total: integer, skip: integer, limit: integer, hasMore: boolean }, { next: string }),
);
