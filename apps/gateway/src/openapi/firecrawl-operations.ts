import { z } from "zod";
import { ParseOptions } from "../firecrawl/parse.ts";
import {
  among,
  boolean,
  either,
  type Fields,
  integer,
  listOf,
  object,
  orNull,
  ref,
  string,
  success,
  time,
  uuid,
  withData,
} from "./json-schema.ts";
import { type Catalogue, does, submits } from "./operation.ts";

const url = "https://example.com";

const document = withData(ref("Document"));
const scraped = either(document, ref("Error"));
const DNS_NOTE = "A name that does not resolve gives a 200 with `success: false`, as with Firecrawl.";
const map = (links: Fields) =>
  does("List a site's URLs", either(success({ id: uuid, ...links }), ref("Error")), {
    ...submits("MapRequest", { url, limit: 100 }),
    description: DNS_NOTE,
  });

const planned = success(
  { data: { allOf: [object({ url: string }), ref("CrawlPlan")] } },
  { llmUsage: ref("LlmUsage") },
);
const preview = (summary: string) =>
  does(summary, planned, submits("PreviewRequest", { url, prompt: "Only the blog" }));

const jobOperations = (path: string, noun: string) => ({
  [`GET ${path}`]: does(`Read a ${noun}'s status and a page of its documents`, ref("JobStatus"), {
    description: "A WebSocket upgrade on this path streams the documents as they come.",
  }),
  [`DELETE ${path}`]: does(`Cancel a ${noun}`, success({ status: among("cancelled") })),
  [`GET ${path}/errors`]: does(`List a ${noun}'s URLs that gave no document`, ref("JobErrors")),
  [`DELETE ${path}/errors`]: does("The same as GET, for Firecrawl's v1 client. It cancels nothing", ref("JobErrors")),
});

const V2_PERIOD = { billingPeriodStart: time, billingPeriodEnd: time };
const V1_PERIOD = { billing_period_start: time, billing_period_end: time };
const credits = (fields: Fields) => does("Read the team's credits", withData(object(fields)));
const tokens = (fields: Fields) => does("Read the team's model tokens, which have no budget", withData(object(fields)));
const periods = (amount: Fields) =>
  success({ periods: listOf(object({ startDate: time, endDate: time, ...amount }, { apiKey: string })) });
const feedback = does("Accept feedback and discard it", success({ feedbackId: uuid, creditsRefunded: integer }));

export const FIRECRAWL_OPERATIONS: Catalogue = {
  Scrape: {
    "POST /v*/scrape": does("Scrape one page", scraped, {
      ...submits("ScrapeRequest", { url, formats: ["markdown", "links"] }),
      description: `A site's 4xx or 5xx is still a document. ${DNS_NOTE}`,
    }),
    "GET /v*/scrape/:id": does("Read a scrape again, by its metadata.scrapeId", scraped),
    "POST /v*/parse": does("Convert an uploaded file", document, { bodyName: "ParseOptions", upload: ParseOptions }),
    "GET /v*/parse/formats": does(
      "List the kinds of file that can be uploaded",
      withData(
        object({ formats: listOf(object({ format: string, extensions: listOf(string), mimeTypes: listOf(string) })) }),
      ),
    ),
    "GET /assets/:file": does("Download a screenshot or a PDF", "*/*", {
      description: "Use the URL as a document gives it: its `signature` parameter stands in for a key.",
      query: z.object({ signature: z.string() }),
    }),
  },
  Crawl: {
    "POST /v*/crawl": does(
      "Start a crawl",
      success({ id: uuid, url: string }, { promptGeneratedOptions: ref("CrawlPlan") }),
      submits("CrawlRequest", { url, limit: 10 }),
    ),
    "POST /v*/crawl/params-preview": preview("See the options that a crawl's `prompt` would choose"),
    "POST /v*/crawl/params/preview": { ...preview("The same as /crawl/params-preview"), idSuffix: "Alias" },
    "GET /v*/crawl/active": does("List the team's running crawls", ref("ActiveCrawls")),
    "GET /v*/crawl/ongoing": does("The same as /crawl/active", ref("ActiveCrawls")),
    ...jobOperations("/v*/crawl/:id", "crawl"),
    "POST /v2/map": map({ links: listOf(object({ url: string }, { title: string, description: string })) }),
    "POST /v1/map": map({ links: listOf(string), data: object({ links: listOf(string) }) }),
  },
  Batch: {
    "POST /v*/batch/scrape": does(
      "Start a batch, or add to one",
      success({ id: uuid, url: string, invalidURLs: listOf(string) }),
      submits("BatchRequest", { urls: [url] }),
    ),
    "POST /v*/batch/scrape/urls": does("Start a batch from a text of one URL a line", ref("UploadedBatch"), {
      description: "`options` is a batch's options as JSON.",
      upload: "text",
      takesModelKeyHeader: true,
    }),
    "POST /v*/batch/scrape/:id/urls": does("Add a text of one URL a line to a batch", ref("UploadedBatch"), {
      upload: "text",
      takesModelKeyHeader: true,
    }),
    ...jobOperations("/v*/batch/scrape/:id", "batch"),
  },
  Usage: {
    "GET /v2/team/credit-usage": credits({ remainingCredits: integer, planCredits: integer, ...V2_PERIOD }),
    "GET /v1/team/credit-usage": credits({ remaining_credits: integer, plan_credits: integer, ...V1_PERIOD }),
    "GET /v2/team/token-usage": tokens({ remainingTokens: integer, planTokens: integer, ...V2_PERIOD }),
    "GET /v1/team/token-usage": tokens({ remaining_tokens: integer, plan_tokens: integer, ...V1_PERIOD }),
    "GET /v*/team/credit-usage/historical": does("List the credits used by period", periods({ creditsUsed: integer })),
    "GET /v*/team/token-usage/historical": does(
      "List the model tokens used by period",
      periods({ tokensUsed: integer }),
    ),
    "GET /v*/team/queue-status": does(
      "Count the team's open pages",
      success({
        ...{ jobsInQueue: integer, activeJobsInQueue: integer, waitingJobsInQueue: integer },
        ...{ maxConcurrency: integer, mostRecentSuccess: orNull(time) },
      }),
    ),
    "GET /v*/concurrency-check": does(
      "Count the team's pages in flight",
      success({ concurrency: integer, maxConcurrency: integer }),
    ),
    "GET /v*/team/activity": does(
      "List the team's recent requests",
      success({
        data: listOf(
          object({ id: uuid, endpoint: string, api_version: string, created_at: time, target: orNull(string) }),
        ),
        cursor: orNull(string),
        has_more: boolean,
      }),
    ),
    "POST /v*/feedback": feedback,
    "POST /v*/search/:id/feedback": feedback,
  },
};
