import { isGone } from "../job.ts";
import { withoutLogin } from "../login.ts";
import { parseTargetUrl, siteHostOf } from "../url.ts";
import { FEW_PAGES } from "./counts.ts";
import type { Ending } from "./ending.ts";
import { advice } from "./option-names.ts";

/** A map reads its pages without a browser. */
export const browserAdvice = ({ job, names }: Ending): string =>
  job.kind === "map"
    ? " A map runs no scripts, but a crawl does."
    : advice(job.spec.scrape.renderJs ? undefined : names.renderJs, (name) => `Set ${name} to true to use a browser.`);

/** What was wrong with the start page, if it was not the page that the caller meant. */
export function badStart(ending: Ending): string | undefined {
  const { report, names, found } = ending;
  const { failure, statusCode = 200, quality } = report.start ?? {};
  if (failure?.code === "robots_disallowed") {
    const remedy = advice(names.ignoreRobotsTxt, (name) => `If you may read the site anyway, set ${name}.`);
    return `The site's robots.txt forbids the start page.${remedy}`;
  }
  if (failure) return `The start page failed (${failure.code}): ${failure.message.replace(/(?<![.!?])$/, ".")}`;
  if (quality === "blocked") {
    const remedy = advice(names.proxy, (name) => `Another ${name} may get through.`);
    return `The start page was blocked by the site (status ${statusCode}), so its links are unknown.${remedy}`;
  }
  const login = advice(names.headers, (name) => `Send a signed-in visitor's cookie in ${name}.`);
  if (statusCode >= 400) {
    const remedy = isGone(statusCode) ? " Check the URL." : statusCode === 401 || statusCode === 403 ? login : "";
    return `The start page answered ${statusCode}, so its links were not followed.${remedy}`;
  }
  if (quality === "appShell") {
    return `The start page is empty until its scripts have run, so its links may be missing.${browserAdvice(ending)}`;
  }
  if (found > FEW_PAGES) return undefined;
  if (quality === "loginWall") return `The start page is a login wall.${login}`;
  if (quality === "soft404") return "The start page says that it was not found. Check the URL.";
  if (quality !== "consentWall") return undefined;
  return `The start page is a consent wall.${advice(names.headers, (name) => `Send the cookie that accepts it in ${name}.`)}`;
}

/** For a crawl that found little: where its start URL led, if that is not where the caller was looking. */
export function redirectedStart({ job, found, beyondStart }: Ending): string | undefined {
  if (!job.landedUrl || !job.spec.url || found >= FEW_PAGES) return undefined;
  const [asked, landed] = [parseTargetUrl(job.spec.url), new URL(job.landedUrl)];
  const where = withoutLogin(landed.href);
  if (siteHostOf(asked) !== siteHostOf(landed)) {
    return `The start page redirected to another site, ${where}, so the ${job.kind} went on there. Check the URL.`;
  }
  const isNearby =
    asked.port === landed.port && landed.pathname.startsWith(asked.pathname.replace(/\/[^/]*\.\w+$|\/$/, ""));
  return beyondStart > 0 || isNearby
    ? undefined
    : `The start page redirected to ${where}, which may not be the page that was meant.`;
}
