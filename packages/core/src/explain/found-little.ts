import { FEW_PAGES, storedSkips } from "./counts.ts";
import type { Ending } from "./ending.ts";
import { advice, counted } from "./option-names.ts";
import { browserAdvice } from "./start-page.ts";

/** Nearly every link was left out if this many were for each that was followed. */
const LEFT_OUT_PER_FOLLOWED = 10;

/** Where the links went of a crawl or a map that got few pages, though neither its limit nor its depth stopped it. */
export function whyLittle(ending: Ending): string | undefined {
  const { job, found, beyondStart } = ending;
  if (found > FEW_PAGES) return undefined;
  const causes = causesOnSite(ending);
  const cause = causes.join(" ") || otherSites(ending) || (beyondStart === 0 && noLinks(ending));
  return cause
    ? `The ${job.kind} found ${found === 0 ? "no page" : `only ${counted(found, "page")}`}. ${cause}`
    : undefined;
}

const links = (count: number, one: string, many: string) => `${counted(count, "link")} ${count === 1 ? one : many}`;

function causesOnSite({ crawl, report, names, beyondStart, skips }: Ending): string[] {
  const widerStart = report.end?.widerStart;
  const wider = [names.entireDomain && `set ${names.entireDomain}`, widerStart && `start at ${widerStart}`];
  const set = (name: string | undefined) => advice(name, () => `Set ${name} to follow them.`);
  const ifWall = advice(names.headers, (name) => `If that is a login or a consent page, send its cookie in ${name}.`);
  const ifMoved = advice(
    names.entireDomain,
    (name) => `If the pages have moved, start there, or set ${name} or ${names.externalLinks}.`,
  );
  const sentences: Record<string, (count: number) => string> = {
    "scope.path": (count) =>
      `${links(count, "was", "were")} out of scope, outside the start URL's path. To follow them, ${wider.filter(Boolean).join(", or ")}.`,
    "scope.subdomain": (count) => `${links(count, "was", "were")} out of scope, on subdomains.${set(names.subdomains)}`,
    "scope.redirect": (count) =>
      `${links(count, "redirects", "redirect")} to a page out of scope, which the examples of skipped URLs name.${ifWall}${ifMoved}`,
    "scope.policy": (count) => `${links(count, "was", "were")} to hosts that policy does not allow.`,
    "pattern.exclude": (count) => `${links(count, "was", "were")} excluded by a pattern in ${names.excludePaths}.`,
    "pattern.include": (count) =>
      `${links(count, "matches", "match")} no pattern in ${names.includePaths}, which is compared with the ${crawl.regexOnFullUrl ? "whole URL" : "URL's path"}.`,
    robots: (count) =>
      `${links(count, "is", "are")} forbidden by robots.txt.${advice(names.ignoreRobotsTxt, (name) => `If you may read them anyway, set ${name}.`)}`,
    "robots.nofollow": (count) => `${links(count, "is", "are")} marked nofollow.${obeyed(names.robotsTags)}`,
    "robots.noindex": (count) => `${counted(count, "page")} said noindex.${obeyed(names.robotsTags)}`,
  };
  const isNearlyAll = (count: number) => count > 0 && count >= LEFT_OUT_PER_FOLLOWED * beyondStart;
  const causes = Object.entries(sentences).flatMap(([kind, say]) => (isNearlyAll(skips(kind)) ? say(skips(kind)) : []));
  const redirects = skips("duplicate.redirect");
  if (redirects > 1 && isNearlyAll(redirects))
    causes.push(`${redirects} links redirect to a page that it has.${ifWall}`);
  const duplicates = storedSkips(report, "duplicate") - redirects;
  // A page's link to itself under another name is no cause.
  if (duplicates > 1 && isNearlyAll(duplicates)) {
    const byQuery = advice(
      crawl.ignoreQueryParameters ? names.ignoreQuery : undefined,
      (name) => `If their queries tell them apart, set ${name} to false.`,
    );
    const asCopies = advice(
      skips("duplicate.copy") > 0 ? names.copies : undefined,
      (name) => `If they are not, set ${name} to false.`,
    );
    causes.push(`${duplicates} links were duplicates of a page that it has.${byQuery}${asCopies}`);
  }
  return causes;
}

const obeyed = (option: string | undefined) => advice(option, (name) => `That is obeyed because of ${name}.`);

/** Every site has some outside links and files, so they explain only a crawl that got next to nothing. */
function otherSites({ report, names, beyondStart, skips }: Ending): string | undefined {
  const isNearlyAll = (count: number) =>
    beyondStart === 0 ? count > 0 : beyondStart === 1 && count >= 2 * LEFT_OUT_PER_FOLLOWED;
  const [outside, files] = [skips("scope.site"), storedSkips(report, "fileType")];
  const site = report.end?.linkedSite;
  const remedies = [site && `start at ${site}`, names.externalLinks && `set ${names.externalLinks}`].filter(Boolean);
  const remedy = remedies.length > 0 ? ` To get them, ${remedies.join(", or ")}.` : "";
  return [
    isNearlyAll(outside) && `${links(outside, "was", "were")} out of scope, on other sites.${remedy}`,
    isNearlyAll(files) && `${links(files, "was to a file", "were to files")} of a type with no text to read.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function noLinks(ending: Ending): string | undefined {
  const { job, crawl, report, names, skips } = ending;
  if (crawl.sitemap === "only") {
    return `No sitemap lists a page in its scope, and it follows no links.${advice(names.sitemap, (name) => `Change ${name} to follow them.`)}`;
  }
  if (job.errors > 0) return "Its other pages failed.";
  if (skips("trap.action") > 0) {
    const remedy = advice(names.actionLinks, (name) => `To follow them anyway, set ${name} to false.`);
    return `${links(skips("trap.action"), "was", "were")} not followed, as that would sign out, fill a basket or the like.${remedy}`;
  }
  // A start URL that is a sitemap is not converted, so nothing is noted of its answer.
  if (!report.start?.hasResult && !report.start?.quality) return "The start URL lists no page that could be crawled.";
  if (report.start?.isFile) return "The start page is a file, not a web page, and has no links to follow.";
  const scripts = browserAdvice(ending);
  return `The start page has no links to other pages${scripts && ", unless its scripts add them"}.${scripts}`;
}
