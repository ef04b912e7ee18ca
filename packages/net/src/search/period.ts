import type { SearchHit, SearchQuery } from "@longline/core";
import { DAY_MS } from "./tbs.ts";

type Period = SearchQuery["period"];
type Dated = Pick<SearchHit, "date">;

const RANGES_DAYS = { day: 1, week: 7, month: 30, year: 365 };
/** "The last day" was worked out when the request came, which is a little before the search runs. */
const SLACK_MS = 10 * 60_000;

/** The narrowest of SearXNG's ranges that covers the period. They all end now. */
export function timeRangeOf(period: Period, now: Date): { name?: string; isExact: boolean } {
  if (!period?.from) return { isExact: !period?.to };
  const ageMs = now.getTime() - period.from.getTime();
  const range = Object.entries(RANGES_DAYS).find(([, days]) => ageMs <= days * DAY_MS + SLACK_MS);
  if (!range) return { isExact: false };
  const endsNow = !period.to || period.to.getTime() >= now.getTime() - SLACK_MS;
  return { name: range[0], isExact: endsNow && ageMs >= range[1] * DAY_MS - SLACK_MS };
}

/** A hit without a date may be in any period. */
export function mayBeIn(period: Period, { date }: Dated): boolean {
  if (!period || !date) return true;
  const at = new Date(date);
  return !(period.from && at < period.from) && !(period.to && at > period.to);
}

/** Those without a date come last, in the order they had. */
export function newestFirst<Hit extends Dated>(hits: Hit[]): Hit[] {
  return hits.toSorted((one, other) => (other.date ?? "").localeCompare(one.date ?? ""));
}

export function timeWarnings(query: SearchQuery, hits: Dated[], now: Date): string[] {
  const range = timeRangeOf(query.period, now);
  const undated = hits.filter(({ date }) => !date).length;
  const searched = range.name ? `the last ${range.name}` : "all time";
  return [
    !range.isExact &&
      `SearXNG cannot search this exact period, so it searched ${searched}, and hits dated outside the period were dropped.`,
    Boolean(query.period?.from ?? query.period?.to) &&
      undated > 0 &&
      `Hits without a date (${undated} of ${hits.length}) could not be checked against the period.`,
    query.newestFirst &&
      hits.length > 0 &&
      "SearXNG cannot sort by date, so its most relevant hits were sorted, with undated ones last.",
  ].flatMap((warning) => warning || []);
}
