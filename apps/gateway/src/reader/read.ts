import type { Caller, Jobs } from "@longline/pipeline";
import type { GatewayContext, Route } from "../http/api.ts";
import { callerOf, warningOf } from "../http/calls.ts";
import { invalidInput } from "../input/invalid-input.ts";
import { readJson } from "../input/json-body.ts";
import { LIMITS } from "../input/limits.ts";
import { type ServerModel, warnOfOwnFields } from "../input/model-fields.ts";
import { firstGiven, parseInput } from "../input/parse-input.ts";
import { readTarget, readTargets, warnOfRepeats } from "../input/targets.ts";
import { rethrowFor } from "./errors.ts";
import { presentJob, presentScrape } from "./present.ts";
import {
  ReadBody,
  type ReadFields,
  toCrawlOptions,
  toScrapeOptions,
  warnIgnored,
  withExtraction,
} from "./read-options.ts";
import { toWebhook } from "./webhooks/fields.ts";

const PATH = "/v1/read";

interface Call {
  c: GatewayContext;
  body: ReadFields;
  caller: Caller;
  warnings: string[];
}

/** One route for a scrape, a batch and a crawl. The fields that are given decide which. */
export function readRoute(jobs: Jobs, server: ServerModel): Route {
  async function scrapeOne(url: string, call: Call): Promise<Response> {
    const { c, body, caller, warnings } = call;
    warnIgnored(body, ["batchConcurrency", "maxConcurrency", "webhook"], "a single URL is answered at once", warnings);
    const scrape = withExtraction(toScrapeOptions(body, warnings), body, server, warnings);
    const document = await jobs
      .scrape({ target: readTarget(url), scrape }, caller)
      .catch(rethrowFor({ url, timeoutMs: scrape.timeoutMs }));
    const { scrapeId, cachedAt } = document.metadata;
    c.set("jobId", scrapeId);

    if (document.warning) warnings.push(document.warning);
    // Under an idempotency key, this may be an earlier call's page.
    const endedAt = caller.idempotency && (await jobs.find(caller.teamId, scrapeId)).endedAt;
    return answer(call, presentScrape(document, cachedAt ? new Date(cachedAt) : (endedAt ?? new Date()), scrape), 200);
  }

  async function startBatch(urls: unknown[], call: Call): Promise<string> {
    const { body, caller, warnings } = call;
    warnIgnored(body, ["maxDepth", "maxPages"], "a batch follows no links", warnings);
    const { targets, issues } = await readTargets(urls);
    if (issues.length > 0) throw invalidInput(issues, "invalid_url");

    warnOfRepeats(targets, warnings);
    return jobs.startBatch({ targets, appendToId: null, ...jobOptionsOf(call) }, caller);
  }

  function startCrawl(url: string, call: Call): Promise<string> {
    const request = { target: readTarget(url), crawl: toCrawlOptions(call.body), ...jobOptionsOf(call) };
    return jobs.startCrawl(request, call.caller).catch(rethrowFor({ url, timeoutMs: request.scrape.timeoutMs }));
  }

  async function answerStarted(id: string, call: Call): Promise<Response> {
    call.c.set("jobId", id);
    return answer(call, presentJob(await jobs.find(call.caller.teamId, id)), 201);
  }

  async function handle(c: GatewayContext): Promise<Response> {
    const call = await readCall(c);
    const { url, urls, maxDepth, maxPages } = call.body;
    if (urls !== undefined) {
      if (url !== undefined) throw invalidInput([{ path: ["urls"], message: "cannot be given together with url" }]);
      return answerStarted(await startBatch(urls, call), call);
    }
    if (url === undefined) throw invalidInput([{ path: ["url"], message: "is required, unless urls is given" }]);
    if (maxDepth === undefined && maxPages === undefined) return scrapeOne(url, call);
    return answerStarted(await startCrawl(url, call), call);
  }

  return { method: "POST", path: PATH, body: ReadBody, handle };
}

async function readCall(c: GatewayContext): Promise<Call> {
  const warnings: string[] = [];
  const { text, value } = await readJson(c.req.raw, LIMITS.bodyBytes);
  const body = parseInput(ReadBody, value, warnings);
  if (!body.extract) warnOfOwnFields(body, "there is no extract", warnings);

  const caller = callerOf(c, { dialect: "reader", route: PATH, body: text, warnings });
  return { c, body, caller, warnings };
}

function jobOptionsOf({ body, warnings }: Call) {
  const { batchConcurrency, maxConcurrency, webhook } = body;
  if (body.extract) {
    throw invalidInput([
      { path: ["extract"], message: "is for a single url; /v2/batch/scrape and /v2/crawl take the format json" },
    ]);
  }
  return {
    scrape: toScrapeOptions(body, warnings),
    maxConcurrency: firstGiven({ batchConcurrency, maxConcurrency }, warnings) ?? null,
    ...(webhook && { webhook: toWebhook(webhook) }),
  };
}

function answer({ c, warnings }: Call, data: object, status: 200 | 201): Response {
  const warning = warningOf(warnings);
  // The SDKs hand their caller nothing but `data`, so the warning goes there too.
  return c.json({ success: true, data: { ...data, warning }, warning }, status);
}
