import { outcomesOf } from "../outcome-counts.ts";
import { MOST_SKIPS_COUNTED, skippedOf, storedSkips } from "./counts.ts";
import type { Ending } from "./ending.ts";
import { advice, counted } from "./option-names.ts";

// Why a crawl or a map of any size may lack pages.

const urls = (count: number, isFloor = count >= MOST_SKIPS_COUNTED) =>
  `${isFloor ? "at least " : ""}${counted(count, "URL")}`;

export function atLimit({ job, crawl, names, found }: Ending): string | undefined {
  const { skipped, skippedAtLeast } = skippedOf(job);
  const isFloor = skippedAtLeast?.includes("limit") === true;
  if (!skipped?.limit && !(isFloor && found >= crawl.limit)) return undefined;
  const leftOut = skipped?.limit
    ? `left out ${urls(skipped.limit, isFloor)}`
    : "left sitemaps unread, which may list more pages";
  const limit = counted(crawl.limit, job.kind === "map" ? "URL" : "page");
  const remedy = {
    credits: `Its ${names.limit} was lowered to what the team had credits for, so more credits would get them.`,
    policy: `Its ${names.limit} was lowered to the most that policy allows, so only an administrator can raise it.`,
    caller: `Raise ${names.limit} to get them.`,
  }[crawl.limitLoweredBy ?? "caller"];
  if (found >= crawl.limit) return `The ${job.kind} stopped at its limit of ${limit}, and ${leftOut}. ${remedy}`;
  if (job.report?.end?.held) return `The ${job.kind} ran out of credits below its limit of ${limit}, and ${leftOut}.`;
  return `The ${job.kind} found more links than its limit of ${limit} lets it hold, and ${leftOut}. ${remedy}`;
}

export function atDepth({ job, crawl, report, names, skips }: Ending): string | undefined {
  const unopened = report.map?.unopened ?? 0;
  if (skips("depth.hops") + unopened === 0) return undefined;
  const loss =
    unopened > 0 ? `did not read the links of ${counted(unopened, "page")}` : `left out ${urls(skips("depth.hops"))}`;
  const remedy = crawl.isDepthLowered
    ? ` Its ${names.hops ?? "depth"} was lowered to the most that policy allows.`
    : advice(names.hops, (name) => `Raise ${name} to go further.`);
  return `The ${job.kind} stopped at its depth of ${counted(crawl.maxHops ?? 0, "link")}, and ${loss}.${remedy}`;
}

export function atPathDepth({ job, crawl, names, skips }: Ending): string | undefined {
  const count = skips("depth.pathDepth");
  if (count === 0) return undefined;
  const remedy = advice(names.pathDepth, (name) => `Raise ${name} to get them.`);
  const depth = counted(crawl.maxPathDepth ?? 0, "path segment");
  return `The ${job.kind} left out ${urls(count)} beyond its depth of ${depth}.${remedy}`;
}

/** A link that signs out or fills a basket hides no page. */
export function atTraps({ job, report, names, skips }: Ending): string | undefined {
  const count = storedSkips(report, "trap") - skips("trap.action");
  if (count === 0) return undefined;
  const remedy = advice(names.traps, (name) => `If they are real pages, set ${name} to false.`);
  return `The ${job.kind} left out ${urls(count)} that looked like a trap, such as an endless calendar, a repeating path or combinations of filters.${remedy}`;
}

export function withBadSitemaps({ report: { badSitemaps } }: Ending): string | undefined {
  if (!badSitemaps) return undefined;
  const { count, url, why } = badSitemaps;
  const others = count > 1 ? ` Nor could ${counted(count - 1, "other sitemap")}.` : "";
  return `The sitemap ${url} could not be read (${why}), so pages that no link leads to may be missing.${others}`;
}

export function withFailedPages({ job, report, names, skips }: Ending): string | undefined {
  const { ok, unchanged, lowQuality, blocked, httpError, failed } = outcomesOf(job);
  // What robots.txt forbids is among the errors, and cannot be told from them once its count is a floor.
  const errors = report.full?.includes("robots") ? 0 : Math.max(0, failed - skips("robots"));
  const walls = Math.min(report.walls ?? 0, lowQuality);
  const bad = report.map?.unreadable ?? blocked + httpError + errors + walls;
  const all = report.map?.visited ?? bad + ok + unchanged + lowQuality - walls;
  if (all < 2 || bad * 2 <= all) return undefined;
  const loss = "so pages that they link to may be missing.";
  if (walls * 2 > bad) return `${bad} of the ${all} pages were a wall or empty without their scripts, ${loss}`;
  if (blocked * 2 < bad) return `${bad} of the ${all} pages failed or answered with an error, ${loss}`;
  const remedy = advice(names.proxy, (name) => `A slower crawl or another ${name} may get through.`);
  return `${bad} of the ${all} pages were blocked or failed, ${loss}${remedy}`;
}
