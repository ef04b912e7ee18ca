import { isDeepStrictEqual } from "node:util";
import type { BatchRequest } from "@longline/pipeline";
import { z } from "zod";
import type { GatewayContext, Route } from "../http/api.ts";
import { concurrency, flag } from "../input/fields.ts";
import { invalidInput } from "../input/invalid-input.ts";
import type { BodyReader } from "../input/json-body.ts";
import { LIMITS } from "../input/limits.ts";
import { readTargets, warnOfRepeats } from "../input/targets.ts";
import { ScrapeFields, toScrapeOptions } from "./scrape-options.ts";
import { type RouteDeps, scrapeOptionsOf, submitRoute } from "./submit-route.ts";
import { toWebhook, WebhookField } from "./webhook.ts";

export const BatchOptions = z.object({
  ignoreInvalidURLs: flag.optional(),
  maxConcurrency: concurrency.optional(),
  webhook: WebhookField.optional(),
  ...ScrapeFields.shape,
});

const BatchBody = z.object({
  // An entry that is not even a string is one more invalid URL, not a fault of the whole list.
  urls: z
    .array(z.unknown())
    .min(1, "must hold at least one URL")
    .max(LIMITS.batchUrls, `must hold at most ${LIMITS.batchUrls} URLs; add the rest with appendToId`),
  appendToId: z.guid("must be the id of a batch").optional(),
  ...BatchOptions.shape,
});

export function batchRoute(deps: RouteDeps, readBody: BodyReader): Route {
  const { jobs, version, urlFor } = deps;
  return submitRoute(version, {
    path: "/batch/scrape",
    body: BatchBody,
    readBody,
    async submit(body, { c, caller, warnings }) {
      const { targets, invalid, issues } = await readTargets(body.urls);
      const ignoresInvalid = body.ignoreInvalidURLs ?? version.defaults.ignoreInvalidUrls;
      if (targets.length === 0 || (invalid.length > 0 && !ignoresInvalid)) throw invalidInput(issues, "invalid_url");

      warnOfRepeats(targets, warnings);

      const request = toBatchRequest({ ...body, appendToId: body.appendToId ?? null }, c, deps, warnings);
      const id = await jobs.startBatch({ ...request, targets }, caller);
      c.set("jobId", id);
      return { id, url: urlFor(c, `${version.prefix}/batch/scrape/${id}`), invalidURLs: invalid };
    },
  });
}

export function toBatchRequest(
  options: z.output<typeof BatchOptions> & { appendToId: string | null },
  c: GatewayContext,
  deps: RouteDeps,
  warnings: string[],
): Omit<BatchRequest, "targets"> {
  const scrape = scrapeOptionsOf(options, deps, { c, warnings });
  const { maxConcurrency = null, appendToId } = options;
  const asksForOptions =
    maxConcurrency !== null || !isDeepStrictEqual(scrape, toScrapeOptions({}, deps.version, "", []));
  if (appendToId !== null && asksForOptions) {
    warnings.push("With appendToId the batch's own options apply, so this request's options were ignored.");
  }
  if (appendToId !== null && options.webhook) {
    warnings.push("With appendToId the batch keeps the webhook that it began with, so webhook was ignored.");
  }

  const webhook = appendToId === null && options.webhook && { webhook: toWebhook(options.webhook) };
  return { scrape, maxConcurrency, appendToId, ...webhook };
}
