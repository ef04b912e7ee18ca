import { type Conversion, describeSign, type Scripts } from "@longline/convert";
import type { Sheet } from "@longline/queue";
import type { Runtime } from "../../runtime/runtime.ts";
import { timeLeftMs } from "../early-ends.ts";
import { followsLinks } from "../follows-links.ts";
import { msKeptForHttp } from "../load-in-browser.ts";
import type { Site } from "../site.ts";
import type { Response, Visit } from "../types.ts";
import { createExplorer } from "./explore.ts";
import { contentSigns, FAILURES } from "./kinds.ts";
import { addsLinks, isKnownToGain, type Plan, planForEmptyMenu, planForMenus, planForText } from "./plan.ts";
import { type Scope, type Sheets, urlOf } from "./sheets.ts";
import type { Turns } from "./turns.ts";

interface Deps {
  runtime: Runtime<"pagesOf">;
  sheets: Sheets;
  turns: Turns;
  /** Why the page cannot be rendered, if it cannot. */
  whyNoBrowser(visit: Visit): Promise<string | undefined>;
}

export interface ConvertedPage {
  visit: Visit;
  site: Site | null;
  response: Response;
  conversion: Conversion;
}

type Step = Plan["action"] | "later";

/** After this many failed samples in a row, a job takes no more on that host. */
const MOST_FAILURES = { withSigns: 3, withNone: 1 };
/** Of a job's pages whose signs were found harmless, one in this many is sampled all the same. */
const RECHECK_EVERY = 100;
const LEAST_TIME_MS = 2_000;

/** Gives the function that decides what becomes of a plain page that has scripts, and adds its warnings. */
export function createScriptRouting({ runtime, sheets, turns, whyNoBrowser }: Deps) {
  const explorer = createExplorer(runtime);

  async function obstacleFor({ visit, response }: ConvertedPage, { signs }: Scripts): Promise<string | undefined> {
    const reason = response.sample?.failure ?? (await whyNoBrowser(visit));
    if (reason) return reason;
    // Should the browser fail, there must be time to fetch the page again.
    const leftMs = timeLeftMs(visit);
    const isHurried = leftMs < LEAST_TIME_MS || msKeptForHttp(leftMs) < 1.5 * visit.usage.loadMs;
    if (visit.job.deadlineAt && isHurried) return "The timeout left no time to render it.";
    if (visit.job.kind === "scrape") return undefined;
    const failures = (await sheets.readAnew("job", visit)).tallies.get(FAILURES)?.misses ?? 0;
    const isHopeless = failures >= MOST_FAILURES[signs.length > 0 ? "withSigns" : "withNone"];
    return isHopeless ? "The browser failed at this site's earlier pages." : undefined;
  }

  return async function route(page: ConvertedPage, scripts: Scripts): Promise<Step> {
    const { visit, response, conversion } = page;
    const { job } = visit;
    const hasSigns = contentSigns(scripts).length > 0;
    // The same HTML may show something else tomorrow.
    if (hasSigns) response.headers = { ...response.headers, etag: undefined, "last-modified": undefined };
    if (response.sample && !response.sample.failure) return "plain";
    if (scripts.signs.length === 0 && job.spec.scrape.renderJs === false) return "plain";

    let known = await (visit.learnt ?? sheets.read("site", visit));
    const mayExplore = !hasSigns && (await explorer.mayExplore(visit, scripts, conversion));
    if (scripts.signs.length === 0 && !mayExplore && known.tallies.size === 0) return "plain";

    const url = urlOf(visit);
    let obstacle: string | undefined;
    /** Follows one plan. Undefined if it calls for a browser that is not to be had. */
    async function pursue(scope: Scope, planFrom: (sheet: Sheet) => Plan): Promise<Step | undefined> {
      const sheet = scope === "site" ? known : await sheets.read("job", visit);
      if (planFrom(sheet).action === "plain") return "plain";
      obstacle ??= await obstacleFor(page, scripts);
      if (obstacle) return void explorer.giveUp(visit);
      const step = await turns.follow(visit, scope, sheet, planFrom);
      // The samples that it waited for may have taught something, or failed.
      known = await sheets.read("site", visit);
      if (step === "sample") obstacle = await obstacleFor(page, scripts);
      return obstacle ? void (await sheets.endClaims(visit)) : step;
    }

    if (job.kind !== "map") {
      const isTracked = job.spec.onlyChanged !== undefined || job.spec.scrape.changes !== undefined;
      const planFrom = (sheet: Sheet) => planForText(sheet, { scripts, url, isTracked, mayExplore });
      const isRechecked = hasSigns && planFrom(known).action === "plain" && turns.isEvery(RECHECK_EVERY, visit);
      const step = await pursue("site", isRechecked ? () => ({ action: "sample" }) : planFrom);
      if (!step) warnOfText(page, scripts, isKnownToGain(known, scripts, url), obstacle);
      else if (step !== "plain") return step;
    }
    if (!followsLinks(visit, page.site, response.url)) return "plain";

    const showsGap = scripts.signs.includes("menu") || (job.kind === "map" && (hasSigns || mayExplore));
    let step = showsGap ? await pursue("site", (sheet) => planForEmptyMenu(sheet, scripts, url)) : "plain";
    const isKnown = addsLinks(known, scripts);
    if (step === "plain" && isKnown)
      step = await pursue("job", (sheet) => planForMenus(sheet, scripts, url, visit.page.depth));
    if (isKnown || !step) response.lacksLinks = true;
    if (!step) warnOfLinks(page, scripts, isKnown, obstacle);
    return step ?? "plain";
  };
}

/** A page with such a warning is not cached. */
function warn(response: Response, warning: string, obstacle: string | undefined): void {
  response.warnings = [...(response.warnings ?? []), `${warning} ${obstacle}`];
}

/** A sample that nothing in the page called for goes unmentioned. */
function warnOfText({ response, conversion }: ConvertedPage, scripts: Scripts, isKnown: boolean, obstacle?: string) {
  const [sign] = contentSigns(scripts);
  if (isKnown) {
    // So a series or a monitor does not take what is missing for a change.
    conversion.quality = "appShell";
    warn(response, "Scripts add content to such pages of this site, and it is missing here.", obstacle);
  } else if (sign) warn(response, `Content that scripts add may be missing, as ${describeSign(sign)}.`, obstacle);
}

function warnOfLinks({ visit, response }: ConvertedPage, { signs }: Scripts, isKnown: boolean, obstacle?: string) {
  if (isKnown) response.gap = "its scripts, which add links, were not run";
  const isWorthSaying = isKnown || (visit.page.role === "start" && signs.includes("menu"));
  if (isWorthSaying) warn(response, "Links that scripts add may be missing.", obstacle);
}
