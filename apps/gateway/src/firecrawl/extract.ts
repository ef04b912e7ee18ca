import { firecrawlCodeOf, hasEnded, type JobStatus } from "@longline/core";
import type { Target } from "@longline/pipeline";
import { z } from "zod";
import type { Deps } from "../deps.ts";
import {
  among,
  integer,
  listOf,
  mapOf,
  named,
  noted,
  object,
  string,
  success,
  time,
  uuid,
} from "../http/json-schema.ts";
import { createRoutes, describe, type Routes } from "../http/routing.ts";
import { flag, urlList, whole } from "../input/fields.ts";
import { invalidInput } from "../input/invalid-input.ts";
import { LIMITS } from "../input/limits.ts";
import { JsonFields, OwnModelFields, ownFieldsOf, toJsonRequest } from "../input/model-fields.ts";
import { readTarget, readTargets, refuseEntries } from "../input/targets.ts";
import { EnrichFields } from "./enrich-options.ts";
import { LLM_USAGE } from "./model-answers.ts";
import { LoadFields, ScrapeFields } from "./scrape-options.ts";
import { scrapeOptionsOf, submission } from "./submit.ts";
import { UNBUILT_FIELDS } from "./unbuilt-options.ts";
import type { Version } from "./versions.ts";
import { ExtractWebhookField, toWebhook } from "./webhook.ts";

const DEFAULT_SITE_PAGES = 100;

const STATUSES: Record<JobStatus, string> = {
  queued: "processing",
  running: "processing",
  completed: "completed",
  failed: "failed",
  cancelled: "cancelled",
};

const ExtractBody = z
  .object({
    urls: urlList.max(LIMITS.extractUrls, `must hold at most ${LIMITS.extractUrls} URLs`),
    ...JsonFields.shape,
    limit: whole(1, LIMITS.extractSitePages),
    enableWebSearch: flag,
    allowExternalLinks: flag,
    includeSubdomains: flag,
    showSources: flag,
    ignoreInvalidURLs: flag,
    scrapeOptions: ScrapeFields,
    webhook: ExtractWebhookField,
    maxContentChars: EnrichFields.shape.maxContentChars,
    ...LoadFields.pick({ zeroDataRetention: true, origin: true, integration: true }).shape,
    ...OwnModelFields.shape,
    ...UNBUILT_FIELDS,
  })
  .partial();

type Body = z.output<typeof ExtractBody>;

const isSite = ({ sourceUrl }: Target) => sourceUrl.trimEnd().endsWith("/*");

/** The job reads each page's Markdown and gives only data, so options that ask for anything else have no use. */
function scrapeFieldsOf(body: Body, warnings: string[]): z.output<typeof ScrapeFields> {
  const { formats, jsonOptions, jsonSchema, extract, ...options } = body.scrapeOptions ?? {};
  if (formats?.some(({ type }) => type !== "markdown") || jsonOptions || jsonSchema || extract) {
    warnings.push("The formats in scrapeOptions were ignored, because an extract job gives only its data.");
  }
  const maxContentChars = body.maxContentChars ?? options.maxContentChars;
  const zeroDataRetention = body.zeroDataRetention || options.zeroDataRetention;
  return { ...options, ...ownFieldsOf(body), maxContentChars, zeroDataRetention };
}

const EXTRACT_STATUS = named(
  "ExtractStatus",
  success(
    {
      ...{ id: uuid, status: among("processing", "completed", "failed", "cancelled") },
      ...{ creditsUsed: integer, tokensUsed: integer, expiresAt: time },
    },
    {
      data: noted({}, "What all the pages gave, merged"),
      sources: noted(mapOf(listOf(string)), "With `showSources`: the URLs behind each path of `data`"),
      results: listOf(
        object({ url: string, status: among("completed", "failed") }, { data: {}, error: string, errorCode: string }),
      ),
      ...{ llmUsage: LLM_USAGE, error: string, code: string },
    },
  ),
);

export function extractRoutes(deps: Deps, version: Version): Routes {
  const { jobs, extracts } = deps;
  return createRoutes()
    .post(
      "/extract",
      describe({
        tag: "Extract",
        summary: "Start reading one set of data from several pages",
        access: "startsJob",
        description: "Needs a model, and `schema` or `prompt`. A URL that ends in `/*` is crawled.",
        body: {
          name: "ExtractRequest",
          schema: ExtractBody,
          example: { urls: ["https://example.com"], prompt: "The site's purpose" },
        },
        takesIdempotencyKey: true,
        answers: {
          200: success({ id: uuid, status: among("processing"), urls: integer, invalidURLs: listOf(string) }),
        },
      }),
      submission(version, ExtractBody, async (body, call) => {
        const { c, caller, warnings } = call;
        const scrape = scrapeOptionsOf(scrapeFieldsOf(body, warnings), deps, call, "An extract job");
        const json = toJsonRequest(body, []);
        refuseEntries(body.urls ?? []);
        const { targets, invalid, issues } = await readTargets(body.urls ?? [], []);
        const ignoresInvalid = targets.length > 0 && (body.ignoreInvalidURLs ?? version.defaults.ignoreInvalidUrls);
        if (invalid.length > 0 && !ignoresInvalid) throw invalidInput(issues, "invalid_url");

        const searchesWeb = body.enableWebSearch || targets.length === 0;
        if (searchesWeb && !json.prompt) {
          throw invalidInput([
            {
              path: ["prompt"],
              message: "is required to search the web, which enableWebSearch or a lack of urls asks for",
            },
          ]);
        }
        const patterns = new Set(targets.filter(isSite).map(({ sourceUrl }) => sourceUrl.trimEnd().slice(0, -1)));
        if (patterns.size > LIMITS.extractSites) {
          throw invalidInput([{ path: ["urls"], message: `must hold at most ${LIMITS.extractSites} that end in /*` }]);
        }
        for (const name of ["limit", "allowExternalLinks", "includeSubdomains"] as const) {
          if (body[name] && patterns.size === 0) warnings.push(`${name} was ignored, because no URL ends in /*.`);
        }

        const request = {
          pages: targets.filter((target) => !isSite(target)),
          sites: [...patterns].map(readTarget),
          json,
          searchesWeb,
          limit: body.limit ?? DEFAULT_SITE_PAGES,
          allowExternalLinks: body.allowExternalLinks ?? false,
          allowSubdomains: body.includeSubdomains ?? false,
          showSources: body.showSources ?? false,
          scrape: { ...scrape, hidesMarkdown: true },
          webhook: body.webhook && toWebhook(body.webhook),
        };
        const id = await extracts.start(request, caller);
        c.set("jobId", id);
        return { id, status: "processing", urls: targets.length, invalidURLs: invalid };
      }),
    )
    .get(
      "/extract/:id",
      describe({
        tag: "Extract",
        summary: "Read an extract job's status and data",
        access: "ownExtract",
        polled: true,
        answers: { 200: EXTRACT_STATUS },
      }),
      async (c) => {
        const { job, output } = await extracts.read(c.var.teamId, c.req.param("id"));
        c.set("jobId", job.id);
        if (c.req.method === "GET" && hasEnded(job)) await jobs.markForErasure(job);
        return c.json({
          success: true,
          id: job.id,
          status: STATUSES[job.status],
          ...output,
          ...(job.failure && { error: job.failure.message, code: firecrawlCodeOf(job.failure.code) }),
          expiresAt: jobs.expiryOf(job).toISOString(),
        });
      },
    )
    .delete(
      "/extract/:id",
      describe({
        tag: "Extract",
        summary: "Cancel an extract job",
        access: "ownExtract",
        answers: { 200: success({ status: among("cancelled") }) },
      }),
      async (c) => {
        await extracts.cancel(c.var.teamId, c.req.param("id"));
        return c.json({ success: true, status: "cancelled" });
      },
    );
}
