import type { Check, Conversion } from "@longline/convert";
import { isGone, LonglineError } from "@longline/core";
import { isHtmlPage } from "@longline/net";
import { pace, type Wait } from "../../politeness/pace.ts";
import type { Runtime } from "../../runtime/runtime.ts";
import { type BrowserRouting, NO_RENDERER } from "../browser-routing.ts";
import type { Converter } from "../convert/converter.ts";
import { timeLeftMs } from "../early-ends.ts";
import { loadInBrowser } from "../load-in-browser.ts";
import type { Render } from "../render.ts";
import type { Loaded, Response, Visit, VisitResult } from "../types.ts";
import { createCheckedRender } from "./in-browser.ts";
import { createCheckedSites } from "./sites.ts";
import { createTries, hasGivenUp, kindOf } from "./tries.ts";

// Blocks and checks: one page gets a try in the browser, and what let it in serves the job's other pages.

interface Deps {
  runtime: Runtime<"pagesOf">;
  converter: Converter;
  browserRouting: BrowserRouting;
  render: Render | undefined;
}

export type Checks = ReturnType<typeof createChecks>;

const ONLY_JUDGED = { formats: [], onlyMainContent: false, includeTags: [], excludeTags: [], removeBase64Images: true };
const LARGEST_CHECK_BYTES = 2 ** 20;
const LARGEST_CHECK_WITH_404_BYTES = 16_384;
const READ_EVERY_MS = 200;
const ROBOTS_WAIT: Wait = { kind: "wait", waitMs: 500 };
const LEAST_STEALTH_MS = 1_500;

const NOT_PASSED = "The site blocked the request: it answered with a check that the browser did not get past.";
const NO_CAPTCHAS = "Longline solves no CAPTCHAs.";
const MAY_BE_CHECK = "This short page may be a check or a notice in place of the page that was asked for.";

const isHtml = ({ body }: Response) =>
  isHtmlPage(body.toString("utf8", 0, 1_024)) || /^\s*<script/i.test(body.toString("utf8", 0, 64));

/** Many sites answer 403, or with their front page, for a sitemap or a robots.txt that they do not have. */
const guardsFile = (check: Check | undefined, status: number) =>
  check === "script" || (check === "suspected" && status !== 200);

function leadsBack(to: URL, { page }: Visit): boolean {
  const path = URL.parse(page.url)?.pathname ?? "/";
  return path !== "/" && [...to.searchParams.values()].some((value) => value.includes(path));
}

export function createChecks({ runtime, converter, browserRouting, render }: Deps) {
  const sites = createCheckedSites(runtime);
  const tries = createTries(runtime, sites, browserRouting);

  async function judge(
    visit: Visit,
    { url, status, headers, body }: Pick<Response, "url" | "status" | "headers" | "body">,
  ) {
    if (body.length > LARGEST_CHECK_BYTES) return undefined;
    const source = { bytes: body, url: url.href, status, headers, contentType: headers["content-type"] };
    const conversion = await converter.convert(source, ONLY_JUDGED, visit).catch((error: unknown) => {
      // What cannot be converted is no check.
      if (!(error instanceof LonglineError) || error.transient) throw error;
    });
    return conversion?.check;
  }

  const checkedRender = createCheckedRender(sites, (visit, { html, headers, ...shown }) =>
    judge(visit, {
      ...shown,
      body: Buffer.from(html),
      headers: { ...headers, "content-type": "text/html; charset=utf-8" },
    }),
  );

  const wasGivenUp = (visit: Visit, check: Check, status: number) => {
    const access = sites.known(visit)?.stored.access;
    return access !== undefined && hasGivenUp(access, kindOf(check, status));
  };

  /** A suspicion becomes sure when the browser has seen the page behave as a check. */
  const isSure = ({ checks: { stuckAt } }: Visit) => stuckAt === "script" || stuckAt === "captcha";

  /** A check may redirect to an address that is outside the crawl's scope, and is then never seen. */
  async function afterLeavingScope(visit: Visit, to: URL | undefined): Promise<VisitResult | undefined> {
    if (render || visit.job.spec.scrape.renderJs === false) return undefined;
    const again = tries.withNewerPass(visit, await sites.read(visit, READ_EVERY_MS));
    const mayHaveExpired = visit.checks.pass && to && leadsBack(to, visit);
    return again ?? (mayHaveExpired ? tries.after(visit, "suspected", 302) : undefined);
  }

  return {
    checkedRender,

    /** Gives the visit its site's pass. With a result, the page is not to be requested here and now. */
    async beforeRequest(visit: Visit): Promise<VisitResult | undefined> {
      let site = sites.known(visit);
      const mayHaveChanged = render ? visit.job.kind !== "scrape" : site?.stored.tryingPage;
      if (mayHaveChanged) site = await sites.read(visit, render ? 0 : READ_EVERY_MS);
      if (!site) return undefined;
      visit.checks.pass = site.stored.access.pass;
      return render || visit.cached?.isFresh ? undefined : tries.before(visit, site);
    },

    /** Sets `check` on an error or a sitemap, which must be known before either counts as an outage or as empty. */
    async recognise(visit: Visit, response: Response): Promise<void> {
      const { status, body } = response;
      const isSitemap = visit.page.role === "sitemap";
      if (isGone(status) ? isSitemap : status < 400 && !(isSitemap && isHtml(response))) return;
      // This spares most 404s a second conversion.
      if (isGone(status) && (body.length > LARGEST_CHECK_WITH_404_BYTES || !body.includes("location"))) return;
      let check = await judge(visit, response);
      if ((check === "suspected" || body.length === 0) && isSure(visit)) check = "script";
      // With no try to settle it, the answer is taken for what its status says.
      if (check === "suspected" && status >= 429 && (wasGivenUp(visit, check, status) || !(await tries.mayTry(visit))))
        return;
      response.check = check;
    },

    /** Whether the page goes to the browser, waits for another page's try, or is sent again with a pass. */
    async afterRequest(visit: Visit, loaded: Loaded): Promise<VisitResult | undefined> {
      if (loaded.kind === "wait") return visit.checks.detour;
      if (loaded.kind === "outOfScope") return afterLeavingScope(visit, loaded.url);
      const response = loaded.kind === "response" ? loaded : undefined;
      const check = response?.check ?? (await response?.conversion?.catch(() => undefined))?.check;
      // The page was asked for only to report its block. Without the rules, it may not be read.
      if (visit.checks.robotsTxtFailure && !check) throw visit.checks.robotsTxtFailure;
      if (!response || response.rendered) return undefined;
      const { status, cookies } = response;
      if (!check) return void (visit.checks.pass && sites.noteServed(visit, visit.checks.pass, cookies));
      if (visit.page.role !== "sitemap" || guardsFile(check, status)) return tries.after(visit, check, status);
      return tries.withNewerPass(visit, await sites.read(visit, READ_EVERY_MS));
    },

    /** For a check in place of robots.txt. `passed` says to ask for the file again, and `blocked` that it stays shut. */
    async atRobotsTxt(visit: Visit, url: URL, response: Response): Promise<"passed" | "blocked" | Wait | undefined> {
      const { status } = response;
      if (isGone(status) || (status < 400 && !isHtml(response))) return undefined;
      const check = await judge(visit, response);
      if (check === "captcha") return "blocked";
      if (!check || !guardsFile(check, status)) return undefined;
      const unpassed = () => (check === "script" || isSure(visit) ? ("blocked" as const) : undefined);
      if (!render) {
        visit.checks.detour = await tries.after(visit, check, status);
        return visit.checks.detour ? ROBOTS_WAIT : unpassed();
      }
      if (visit.checks.hasTriedRobotsTxt) return unpassed();
      visit.checks.hasTriedRobotsTxt = true;

      // The caller's actions and waits are meant for its page.
      const { actions, screenshot, waitForMs, waitForSelector, ...scrape } = visit.job.spec.scrape;
      const job = { ...visit.job, spec: { ...visit.job.spec, scrape } };
      const forFile: Visit = { ...visit, job, page: { ...visit.page, browserReason: "check" } };
      const before = visit.checks.pass;
      const inTurn = () => pace(runtime, visit, { url, step: "unbroken" });
      const target = { url, maxBytes: runtime.settings.maxPageBytes, pace: inTurn };
      const loaded = await loadInBrowser(checkedRender(render, forFile), forFile, target);
      if (loaded.kind === "wait") return loaded;
      return visit.checks.pass === before ? unpassed() : ((await inTurn()) ?? "passed");
    },

    /**
     * For an answer that is to be the page's result. Says what is known about a check in it, and whether the stealth
     * proxies get a try. That is a plain request, which may have its own try in the browser.
     */
    async conclude(visit: Visit, { status, body, rendered }: Response, conversion: Conversion) {
      const { check, warnings } = conversion;
      // The browser could not even read a check that reloads at once.
      if (rendered && body.length === 0 && isSure(visit))
        Object.assign(conversion, { quality: "blocked", warnings: [NOT_PASSED] });
      if (check && conversion.quality !== "blocked") {
        const isUnpassed = isSure(visit) || (conversion.quality === "appShell" && wasGivenUp(visit, check, status));
        if (isUnpassed) Object.assign(conversion, { quality: "blocked", warnings: [NOT_PASSED] });
        else if (conversion.quality === "ok" && status < 400) warnings.push(MAY_BE_CHECK);
      }
      if (conversion.quality !== "blocked") return undefined;

      const wasTried = visit.page.browserReason === "check";
      if (visit.egress?.canEscalate && !wasTried) return { escalate: true } as const;
      if (visit.egress?.canEscalate && timeLeftMs(visit) > LEAST_STEALTH_MS + 2 * visit.usage.loadMs)
        return { escalate: true, engine: "http", browserReason: null } as const;
      if (check === "captcha" || visit.checks.stuckAt === "captcha") conversion.warnings.push(NO_CAPTCHAS);
      else if (check === "script" && (await browserRouting.lacksRenderer(visit))) conversion.warnings.push(NO_RENDERER);
      return undefined;
    },
  };
}
