import { LonglineError, messageOf, type SearchHits, type SearchQuery } from "@longline/core";
import { createFilter } from "./filters.ts";
import { mayBeIn, newestFirst, timeRangeOf, timeWarnings } from "./period.ts";
import { asPlainText, languageCodeOf } from "./query-text.ts";
import { requestPage, type SearxngDeps, searchFailed } from "./request.ts";
import { identityOf, type Row, readRow } from "./rows.ts";

/** Each page is a request to every engine, and engines ban those who ask too much. */
const MOST_PAGES = 15;
const CATEGORIES = { web: "general", news: "news", images: "images" };

/** Reads pages until it has `limit` hits. Once it has any, a failure or an abort is only a warning. */
export async function searchSearxng(deps: SearxngDeps, query: SearchQuery, signal: AbortSignal): Promise<SearchHits> {
  const now = new Date();
  const filter = createFilter(query);
  const parameters = parametersOf(query, filter.operators, now);
  const found: Row[] = [];
  const seen = new Set<string>();
  const failedEngines = new Set<string>();
  const warnings: string[] = [];
  if (query.language && !parameters.language)
    warnings.push("The language was ignored: it is not a code such as en-US.");

  /** Says whether the page had anything new, wanted or not. Some engines answer every page with their first. */
  async function readPage(pageNumber: number): Promise<boolean> {
    const page = await requestPage(deps, { ...parameters, pageno: String(pageNumber) }, signal);
    if (pageNumber === 1 && page.results.length === 0 && page.failedEngines.length > 0) {
      const engines = page.failedEngines.join(", ");
      throw searchFailed(`found nothing, and these engines failed: ${engines}. Try later, or enable other engines.`);
    }
    for (const engine of page.failedEngines) failedEngines.add(engine);

    const seenBefore = seen.size;
    for (const row of page.results.flatMap((result) => readRow(result, query.source) ?? [])) {
      const admitted = filter.admit(new URL(row.url));
      // One image can be on a page that is filtered out and on another that is not.
      const identity = `${admitted ? "kept" : "dropped"} ${identityOf(row, query.source)}`;
      if (admitted && !seen.has(identity) && mayBeIn(query.period, row)) found.push({ ...row, ...admitted });
      seen.add(identity);
    }
    return seen.size > seenBefore;
  }

  try {
    for (let pageNumber = 1; (await readPage(pageNumber)) && found.length < query.limit; pageNumber++) {
      if (pageNumber < MOST_PAGES) continue;
      warnings.push(`The search stopped after ${MOST_PAGES} pages of results, so there may be more hits.`);
      break;
    }
  } catch (error) {
    if (found.length === 0 || !(signal.aborted || error instanceof LonglineError)) throw error;
    const cause = signal.aborted ? "The search ran out of time." : messageOf(error);
    warnings.push(`There may be more hits, but a later page of results was not read. ${cause}`);
  }

  const rows = (query.newestFirst ? newestFirst(found) : found).slice(0, query.limit);
  if (failedEngines.size > 0) warnings.push(`Some search engines failed: ${[...failedEngines].join(", ")}.`);
  return {
    hits: rows.map((row, index) => ({ ...row, position: index + 1 })),
    warnings: [...warnings, ...timeWarnings(query, rows, now)],
  };
}

function parametersOf(query: SearchQuery, operators: string[], now: Date): Record<string, string> {
  const language = query.language && languageCodeOf(query.language);
  const timeRange = timeRangeOf(query.period, now).name;
  return {
    q: asPlainText([query.query, ...operators].join(" ")),
    categories: CATEGORIES[query.source],
    ...(language && { language }),
    ...(timeRange && { time_range: timeRange }),
  };
}
