import { DELIVERY_STATUSES } from "@longline/core";
import {
  among,
  boolean,
  either,
  type Fields,
  integer,
  listOf,
  noted,
  object,
  orNull,
  ref,
  type Schema,
  string,
  success,
  time,
  uuid,
} from "./json-schema.ts";
import { COST_FIELD, ENRICHMENT, MODEL_SCHEMAS, USAGE_FIELDS } from "./model-answers.ts";
import { MONITOR_SCHEMAS } from "./monitor-answers.ts";

const failed: Schema = { type: "boolean", const: false };
const strings = listOf(string);
const limit = orNull(integer);
const quality = among("ok", "thin", "blocked", "loginWall", "consentWall", "soft404", "appShell");

const FIRECRAWL: Fields = {
  Error: object(
    { success: failed, error: string, code: noted(string, "Branch on this"), error_code: string, errorCode: string },
    { details: either(listOf(object({ path: listOf(either(string, integer)), message: string })), object({})) },
  ),
  Metadata: noted(
    object(
      {
        scrapeId: uuid,
        sourceURL: noted(string, "The URL as it was requested"),
        url: noted(string, "Where redirects ended"),
        statusCode: integer,
        contentType: string,
        creditsUsed: integer,
        renderedWith: among("http", "playwright", "pdf"),
        elapsedMs: integer,
        quality,
      },
      {
        ...{ title: string, description: string, language: string, canonicalUrl: string },
        error: noted(string, "Set when the site answered 4xx or 5xx"),
        proxyUsed: among("basic", "stealth"),
        cacheState: among("hit", "miss"),
        cachedAt: time,
      },
    ),
    "The page's other meta tags appear under their own names",
  ),
  Document: { allOf: [object({ metadata: ref("Metadata") }), ref("Formats")] },
  Formats: object(
    {},
    {
      ...{ markdown: string, html: string, rawHtml: string, plainText: string, links: strings, images: strings },
      screenshot: noted(string, "A signed URL"),
      attributes: listOf(object({ selector: string, attribute: string, values: strings })),
      chunks: listOf(object({ content: string, index: integer }, { score: { type: "number" } })),
      actions: object({
        screenshots: strings,
        scrapes: listOf(object({ url: string, html: string })),
        javascriptReturns: listOf(object({ type: string }, { value: {} })),
        pdfs: strings,
      }),
      ...ENRICHMENT,
      warning: string,
    },
  ),
  JobStatus: success(
    {
      status: among("scraping", "completed", "failed", "cancelled"),
      ...{ total: integer, completed: integer, creditsUsed: integer, expiresAt: time },
      data: listOf(ref("Document")),
    },
    { next: noted(string, "Present only while more documents are stored"), error: string, code: string },
  ),
  JobErrors: success({
    errors: listOf(object({ id: string, timestamp: time, url: string, code: string, error: string })),
    robotsBlocked: strings,
  }),
  ActiveCrawls: success({ crawls: listOf(object({ id: uuid, teamId: string, url: string, options: object({}) })) }),
  UploadedBatch: success({
    ...{ id: uuid, url: string, accepted: integer, lastAcceptedLine: integer, invalid: integer },
    invalidLines: listOf(object({ line: integer, text: string, error: string })),
  }),
};

const content = { finalUrl: string, markdown: string, html: string, screenshot: noted(string, "A PNG in base64") };

const READER: Fields = {
  ReaderError: object({
    success: failed,
    error: object({ code: noted(string, "Branch on this"), message: string, docsUrl: string }, { details: object({}) }),
  }),
  ReaderMetadata: object(
    { title: orNull(string), description: orNull(string), statusCode: integer, duration: integer, cached: boolean },
    {
      ...{ scrapedAt: time, quality, proxyMode: among("standard", "premium", "stealth") },
      extraction: object({}, { ...USAGE_FIELDS, ...COST_FIELD, extractionError: string, extractionErrorCode: string }),
    },
  ),
  ReaderPage: object(
    { url: string, metadata: ref("ReaderMetadata") },
    { ...content, extracted: noted({}, "With `extract`. Null if it failed: see `metadata.extraction`") },
  ),
  ReaderResult: object(
    { url: string, credits: integer },
    { ...content, statusCode: integer, metadata: ref("ReaderMetadata"), error: string, errorCode: string },
  ),
  ReaderJob: object({
    id: uuid,
    status: among("queued", "processing", "completed", "failed", "cancelled"),
    mode: among("batch", "crawl"),
    ...{ total: integer, completed: integer, creditsUsed: integer, error: orNull(string) },
    ...{ createdAt: time, startedAt: orNull(time), completedAt: orNull(time) },
  }),
  Pagination: object({ total: integer, skip: integer, limit: integer, hasMore: boolean }, { next: string }),
  Subscription: object(
    {
      ...{ id: uuid, url: string, name: string, events: strings, active: boolean, createdAt: time, updatedAt: time },
      deliveryStats: object({
        totalAttempts: integer,
        failedDeliveries: integer,
        lastDeliveryAt: orNull(time),
        lastDeliveryStatus: orNull(integer),
      }),
    },
    { secret: noted(string, "Shown only on creation") },
  ),
  Delivery: object({
    ...{ id: uuid, jobId: uuid, subscriptionId: orNull(uuid), event: string, endpoint: string },
    ...{ pageUrl: orNull(string), status: among(...DELIVERY_STATUSES), attempts: integer, createdAt: time },
    ...{ lastStatusCode: orNull(integer), lastError: orNull(string), lastAttemptAt: orNull(time) },
  }),
  DeliveryLog: success({
    data: listOf(ref("Delivery")),
    pagination: object({ limit: integer, hasMore: boolean }, { cursor: string, next: string }),
  }),
};

const ADMIN: Fields = {
  Team: object({
    ...{ id: uuid, name: string, createdAt: time, rateLimitRpm: limit, rateLimitBurst: limit },
    ...{ maxRunningJobs: limit, maxConcurrentPages: limit, creditLimit: limit, creditPeriod: among("day", "month") },
  }),
  Key: object(
    { id: uuid, teamId: uuid, name: string, prefix: string, admin: boolean, rateLimitRpm: limit },
    { createdAt: time, revokedAt: orNull(time), key: noted(string, "Shown only on creation") },
  ),
};

/** No schema checks an answer at run time, so a test holds these against real ones. */
export const ANSWER_SCHEMAS: Fields = { ...FIRECRAWL, ...MODEL_SCHEMAS, ...MONITOR_SCHEMAS, ...READER, ...ADMIN };
