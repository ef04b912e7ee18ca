import {
  DEFAULT_CRAWL_OPTIONS,
  hasEnded,
  type Job,
  LonglineError,
  type ScrapeOptions,
  withoutLogin,
} from "@longline/core";
import { withinPolicy } from "../../jobs/policy-limits.ts";
import { batchInput, crawlInput, partOf, submit, targetOf } from "../../jobs/submit.ts";
import type { Caller, Jobs, Target } from "../../jobs/types.ts";
import { createValidator } from "../../jobs/validator.ts";
import type { Runtime } from "../../runtime/runtime.ts";
import { stopWithParts } from "../../runtime/wake.ts";
import type { SearchProvider } from "../search/provider.ts";
import { isFetchable } from "../search/search.ts";
import { reportable } from "../tasks/session.ts";
import type { ExtractOutput, ExtractRequest, ExtractState, ExtractTaskState } from "./types.ts";

export interface Extracts {
  /** Resolves to the job's id once Postgres has committed it, with all its parts. */
  start(request: ExtractRequest, caller: Caller): Promise<string>;
  read(teamId: string, id: string): Promise<ExtractState>;
  cancel(teamId: string, id: string): Promise<void>;
}

const WEB_SEARCH = { limit: 5, timeoutMs: 30_000, queryChars: 400 };

export const sumOf = (jobs: Job[], field: "creditsUsed" | "tokensUsed") =>
  jobs.reduce((sum, job) => sum + job[field], 0);

export function createExtracts(
  runtime: Runtime<"jobs" | "results" | "usage" | "scrapes">,
  provider: SearchProvider,
  jobs: Pick<Jobs, "find">,
): Extracts {
  const { store } = runtime;
  const validate = createValidator(runtime);

  async function searchWeb(
    { json, pages, sites }: ExtractRequest,
    caller: Caller,
    warnings: string[],
  ): Promise<Target[]> {
    const hasOthers = pages.length + sites.length > 0;
    provider.assertSet(hasOthers ? "enableWebSearch" : "An extract job with no urls");
    const query = { query: json.prompt?.slice(0, WEB_SEARCH.queryChars).toWellFormed() ?? "", source: "web" } as const;
    try {
      const { hits } = await provider.find(
        { ...query, limit: WEB_SEARCH.limit },
        { ...WEB_SEARCH, signal: caller.signal },
      );
      const targets = hits.flatMap(({ url }) => (isFetchable(url) ? targetOf(url) : []));
      if (targets.length > 0) return targets;
      throw new LonglineError("invalid_request", "The search for the prompt found no page.");
    } catch (error) {
      if (!hasOthers) throw error;
      warnings.push(`The web search added no page: ${reportable(error).message}`);
      return [];
    }
  }

  async function find(teamId: string, id: string): Promise<Job> {
    const job = await jobs.find(teamId, id);
    if (job.kind === "extract") return job;
    throw new LonglineError("not_found", `There is no extract job with the id ${job.id}.`);
  }

  return {
    async start(request, caller) {
      const { sites, json, showSources, webhook, allowExternalLinks, allowSubdomains } = request;
      validate.webhook(webhook);
      await validate.model(request.scrape);
      const warnings: string[] = [];
      const pages = [...request.pages, ...(request.searchesWeb ? await searchWeb(request, caller, warnings) : [])];

      const isPartial = sites.length > 0 || new Set(pages.map((page) => page.sourceUrl)).size > 1;
      const scrape: ScrapeOptions = { ...request.scrape, llm: { ...request.scrape.llm, json: { ...json, isPartial } } };
      const { maxPages } = await runtime.rules.of(caller.teamId);
      // A crawl reserves credits for its whole limit, so the sites share the credits that are left after the named
      // pages.
      const { available } = await store.usage.readBalance(caller.teamId);
      const limit = Math.min(
        request.limit,
        Math.max(1, Math.floor((available - pages.length) / Math.max(1, sites.length))),
      );
      if (sites.length > 0 && limit < request.limit) {
        caller.warn?.(`The limit was lowered to ${limit} pages of each site, as many as the team has credits for.`);
      }
      const parts = pages.length > 0 ? [partOf(caller, { ...batchInput(pages, scrape), maxPages })] : [];
      for (const target of sites) {
        const asked = { ...DEFAULT_CRAWL_OPTIONS, limit, allowExternalLinks, allowSubdomains, isSlashGuessed: true };
        const credited = limit < request.limit ? ({ ...asked, limitLoweredBy: "credits" } as const) : asked;
        const crawl = withinPolicy(credited, await validate.target(target, caller), caller);
        parts.push(partOf(caller, crawlInput({ target, scrape, crawl, maxConcurrency: null })));
      }

      const urls = [...request.pages, ...sites].map((target) => withoutLogin(target.sourceUrl));
      const state: ExtractTaskState = { json, showSources, urls, warnings };
      const spec = {
        url: urls[0] ?? null,
        scrape: { ...request.scrape, headers: {} },
        crawl: null,
        maxConcurrency: null,
      };
      return submit(
        runtime,
        { kind: "extract", spec, pages: [], parts, task: { state, needs: "model" as const }, webhook },
        caller,
      );
    },

    async read(teamId, id) {
      const job = await find(teamId, id);
      const output = hasEnded(job) && ((await store.results.readOutput(job.id)) as ExtractOutput | undefined);
      if (output) return { job, output };
      const all = [job, ...(await store.jobs.readParts(job.id))];
      return { job, output: { creditsUsed: sumOf(all, "creditsUsed"), tokensUsed: sumOf(all, "tokensUsed") } };
    },

    async cancel(teamId, id) {
      const job = await find(teamId, id);
      if (!(await stopWithParts(runtime, job.id))) throw new LonglineError("conflict", "The job has already ended.");
    },
  };
}
