import { isDeepStrictEqual } from "node:util";
import type { BatchRequest } from "@longline/pipeline";
import { z } from "zod";
import type { Deps } from "../deps.ts";
import { listOf, string, success, uuid } from "../http/json-schema.ts";
import { urlFor } from "../http/public-url.ts";
import { createRoutes, describe, type Routes } from "../http/routing.ts";
import { entryList } from "../input/entries.ts";
import { concurrency, flag } from "../input/fields.ts";
import { invalidInput } from "../input/invalid-input.ts";
import { JOB_FIELD_NAMES, JobFields, toJobOptions } from "../input/job-fields.ts";
import { LIMITS } from "../input/limits.ts";
import { readTargets } from "../input/targets.ts";
import { ScrapeFields, toScrapeOptions } from "./scrape-options.ts";
import { type Call, scrapeOptionsOf, submission } from "./submit.ts";
import type { Version } from "./versions.ts";
import { toWebhook, WebhookField } from "./webhook.ts";

export const BatchOptions = z.object({
  ignoreInvalidURLs: flag.optional(),
  maxConcurrency: concurrency.optional(),
  webhook: WebhookField.optional(),
  ...JobFields.shape,
  ...ScrapeFields.shape,
});

const BatchBody = z.object({
  urls: entryList
    .min(1, "must hold at least one URL")
    .max(LIMITS.batchUrls, `must hold at most ${LIMITS.batchUrls} URLs; add the rest with appendToId`),
  appendToId: z.guid("must be the id of a batch").optional(),
  ...BatchOptions.shape,
});

export function batchRoute(deps: Deps, version: Version): Routes {
  const { jobs, settings, readLargeBody } = deps;
  return createRoutes().post(
    "/batch/scrape",
    describe({
      tag: "Batch",
      summary: "Start a batch, or add to one",
      access: "startsJob",
      body: {
        name: "BatchRequest",
        schema: BatchBody,
        includes: ScrapeFields,
        example: { urls: ["https://example.com"] },
      },
      takesIdempotencyKey: true,
      answers: { 200: success({ id: uuid, url: string, invalidURLs: listOf(string) }) },
    }),
    submission(
      version,
      BatchBody,
      async (body, call) => {
        const { c, caller, warnings } = call;
        const { targets, invalid, issues } = await readTargets(body.urls, warnings);
        const ignoresInvalid = body.ignoreInvalidURLs ?? version.defaults.ignoreInvalidUrls;
        if (targets.length === 0 || (invalid.length > 0 && !ignoresInvalid)) throw invalidInput(issues, "invalid_url");

        const request = toBatchRequest({ ...body, appendToId: body.appendToId ?? null }, deps, call);
        const id = await jobs.startBatch({ ...request, targets }, caller);
        c.set("jobId", id);
        return { id, url: urlFor(c, settings, `${version.prefix}/batch/scrape/${id}`), invalidURLs: invalid };
      },
      readLargeBody,
    ),
  );
}

export function toBatchRequest(
  options: z.output<typeof BatchOptions> & { appendToId: string | null },
  deps: Deps,
  call: Call,
): Omit<BatchRequest, "targets"> {
  const { version, warnings } = call;
  const scrape = scrapeOptionsOf(options, deps, call);
  const { maxConcurrency = null, appendToId } = options;
  const asksForOptions = maxConcurrency !== null || !isDeepStrictEqual(scrape, toScrapeOptions({}, version, "", []));
  if (appendToId !== null && asksForOptions) {
    warnings.push("With appendToId the batch's own options apply, so this request's options were ignored.");
  }
  if (appendToId === null) {
    return {
      scrape,
      maxConcurrency,
      appendToId,
      webhook: options.webhook && toWebhook(options.webhook),
      ...toJobOptions(options),
    };
  }
  for (const name of ["webhook", ...JOB_FIELD_NAMES] as const) {
    if (options[name] === undefined) continue;
    warnings.push(`With appendToId the batch keeps the ${name} that it began with, so ${name} was ignored.`);
  }
  return { scrape, maxConcurrency, appendToId };
}
