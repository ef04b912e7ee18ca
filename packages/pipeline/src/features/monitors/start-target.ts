import {
  type ChangeOptions,
  DEFAULT_SCRAPE_OPTIONS,
  type Failure,
  joinWarnings,
  type MonitorTarget,
  type ScrapeOptions,
  type SearchHit,
  type TargetResult,
} from "@longline/core";
import type { NewJob, StoredJob } from "@longline/store";
import { withinPolicy } from "../../jobs/policy-limits.ts";
import { batchInput, crawlInput, partOf, targetOf } from "../../jobs/submit.ts";
import type { Runtime } from "../../runtime/runtime.ts";
import type { SearchProvider } from "../search/provider.ts";
import { isFetchable } from "../search/search.ts";
import { reportable } from "../tasks/session.ts";

interface TargetStart {
  part: NewJob;
  result: TargetResult;
  /** For a search that scrapes nothing. */
  hits?: QueryHit[];
}

interface Run {
  job: StoredJob;
  monitorId: string;
  goal: string | null;
  signal: AbortSignal;
}

type SearchTarget = Extract<MonitorTarget, { type: "search" }>;

const SEARCH_TIMEOUT_MS = 60_000;

export const ownerOf = ({ teamId, keyId, dialect }: StoredJob) => ({ teamId, keyId: keyId ?? undefined, dialect });

/** The job that fetches a target's pages afresh and compares each with the target's own baseline. */
export async function startTarget(
  runtime: Runtime,
  provider: SearchProvider,
  run: Run,
  target: MonitorTarget,
): Promise<TargetStart> {
  const owner = ownerOf(run.job);
  const rules = await runtime.rules.of(owner.teamId);
  const { maxPages } = rules;
  const history = { owner: { monitorId: run.monitorId, targetId: target.id } };
  const result: TargetResult = { targetId: target.id, type: target.type };

  function tracked(scrape: ScrapeOptions, folding?: ChangeOptions["folding"]): ScrapeOptions {
    const { fields, gitDiff = true } = scrape.changes ?? {};
    const changes = {
      ...history,
      fields,
      gitDiff: gitDiff || !fields,
      goal: run.goal ?? undefined,
      judgesNew: target.type === "search",
      folding,
      byFinalUrl: folding !== undefined,
    };
    // A check looks at each page's Markdown, whatever its formats.
    return { ...scrape, maxAgeMs: 0, changes, hidesMarkdown: false };
  }

  if (target.type === "scrape") {
    const part = partOf(owner, { ...batchInput(target.urls.map(targetOf), tracked(target.scrape)), maxPages });
    return { part, result: { ...result, jobId: part.id } };
  }
  if (target.type === "crawl") {
    const warnings: string[] = [];
    const crawl = withinPolicy(target.crawl, rules, { ...owner, warn: (warning) => warnings.push(warning) });
    const { ignoreQueryParameters, deduplicateSimilarUrls, foldDuplicates } = crawl;
    const scrape = tracked(target.scrape, { ignoreQueryParameters, deduplicateSimilarUrls, foldDuplicates });
    const part = partOf(owner, crawlInput({ ...target, target: targetOf(target.url), scrape, crawl }));
    return { part, result: { ...result, jobId: part.id, crawlId: part.id, warning: joinWarnings(warnings) } };
  }

  const { hits, failure, warning } = await search(provider, target, run.signal);
  Object.assign(result, { searchCompleted: !failure, resultCount: hits.length, warning });
  if (failure) Object.assign(result, { error: failure.message, errorCode: failure.code });
  const order = target.scrape
    ? batchInput(
        hits.map(({ url }) => targetOf(url)),
        tracked(target.scrape),
      )
    : batchInput([], DEFAULT_SCRAPE_OPTIONS);
  const part = partOf(owner, { ...order, kind: "search", maxPages });
  return { part, result, ...(!target.scrape && { hits }) };
}

export type QueryHit = SearchHit & { query: string };

/** Throws only if every query fails. */
async function search(provider: SearchProvider, { queries, filters, windowMs }: SearchTarget, signal: AbortSignal) {
  const period = windowMs === null ? undefined : { from: new Date(Date.now() - windowMs) };
  const hits = new Map<string, QueryHit>();
  const warnings: string[] = [];
  const failures: Failure[] = [];
  for (const query of queries) {
    try {
      const found = await provider.find(
        { ...filters, query, source: "web", period },
        { timeoutMs: SEARCH_TIMEOUT_MS, signal },
      );
      warnings.push(...found.warnings);
      for (const hit of found.hits)
        if (isFetchable(hit.url) && !hits.has(hit.url)) hits.set(hit.url, { ...hit, query });
    } catch (error) {
      if (failures.push(reportable(error)) === queries.length) throw error;
    }
  }
  return { hits: [...hits.values()], failure: failures[0], warning: joinWarnings(warnings) };
}
