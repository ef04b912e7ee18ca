import { setTimeout as sleep } from "node:timers/promises";
import type { RenderedPage, RenderRequest, ShownPage, SiteEntry } from "@longline/pipeline";
import type { Frame, Response } from "playwright-core";
import { ignoreClosed, orGiveUp } from "../waiting.ts";
import { isHtml } from "./navigate.ts";
import type { Tab } from "./tab.ts";
import type { MainDocument } from "./traffic.ts";

type Check = NonNullable<SiteEntry["stuckAt"]>;

/** For each document that a check shows. A CAPTCHA's widget sometimes lets a browser through unasked, but soon. */
const WAIT_MS: Record<Check, number> = { script: 15_000, suspected: 12_000, captcha: 3_000, refusal: 0 };
const PARSING_MS = 1_000;
const ROBOTS_TXT_MS = 5_000;
const POLL_MS = { parsing: 25, check: 200 };
/** A check that comes back this often at one address will not end. */
const MOST_ROUNDS = 8;
/** A short page that keeps coming back is a check, whatever else it might have been. */
const ROUNDS_OF_A_CHECK = 3;
const LONGEST = { text: 4_000, html: 2 ** 20 };

interface Look {
  isParsing: boolean;
  contentType: string;
  /** Null when the page is too long to be a check. */
  html: string | null;
}

const lookScript = (isError: boolean) => `(() => {
  const isLong = ${!isError} && [...document.querySelectorAll("p, li, td, pre")].slice(0, 200)
    .reduce((length, { textContent }) => length + textContent.length, 0) > ${LONGEST.text};
  const html = isLong ? null : (document.documentElement?.outerHTML ?? "");
  const isParsing = document.readyState === "loading" && !isLong;
  return { isParsing, contentType: document.contentType, html: html?.length > ${LONGEST.html} ? null : html };
})()`;

export type CheckWatch = ReturnType<typeof watchChecks>;

/** Watches one page's way through a site's check. Nothing on the check is clicked or filled in. */
export function watchChecks(tab: Tab, request: RenderRequest) {
  const { checks } = request;
  const documents = new Set<MainDocument>();
  let file: MainDocument | undefined;
  let fileResponse: Response | undefined;
  let cleared: MainDocument | undefined;
  let judged: { html: string; main: MainDocument; check: Check | undefined } | undefined;
  let stuck: (ShownPage & { check: Check }) | undefined;
  let wasChecked = false;
  let hasWaited = false;
  let hasLooked = false;

  function onNavigated(frame: Frame): void {
    const { shown } = tab.traffic.now();
    if (shown && frame === tab.page.mainFrame()) documents.add(shown);
  }

  // A download leaves the check in the tab.
  function onResponse(response: Response): void {
    const { answered, navigation } = tab.traffic.now();
    if (!answered || response.request() !== navigation || answered.status >= 300) return;
    const { "content-type": type = "text/html", "content-disposition": disposition = "" } = answered.headers;
    if (!isHtml(type) || /^\s*attachment/i.test(disposition)) [file, fileResponse] = [answered, response];
  }

  const roundsAt = ({ url }: Pick<MainDocument, "url">) =>
    [...documents].filter((each) => each.url.pathname === url.pathname).length;
  const isAtFile = () => file !== undefined && (wasChecked || checks?.isExpected === true);

  /** What the tab shows: a check, `page`, or nothing while it is between documents. */
  async function look(mostMs: number): Promise<Check | "page" | undefined> {
    const { shown: main, failed } = tab.traffic.now();
    if (failed || (main && main === cleared)) return "page";
    const seen = main && (await orGiveUp(tab.evaluate<Look>(lookScript(main.status >= 400)), mostMs));
    if (!main || !seen) return undefined;
    // A check that reloads at once is never seen at rest.
    const isMoving = seen.isParsing || main !== tab.traffic.now().shown;
    if (isMoving && roundsAt(main) < ROUNDS_OF_A_CHECK) return undefined;
    hasLooked = true;
    const { html } = seen;
    if (html === null || !isHtml(seen.contentType)) judged = undefined;
    else if (judged?.html !== html || judged.main !== main) {
      judged = { html, main, check: await checks?.judge({ ...main, html }) };
    }
    if (judged?.check || isMoving) return judged?.check;
    cleared = main;
    return "page";
  }

  function giveUp(): "stuck" | "page" {
    hasWaited = true;
    if (!judged?.check) return "page";
    const { main, html } = judged;
    const check = judged.check === "suspected" && roundsAt(main) >= ROUNDS_OF_A_CHECK ? "script" : judged.check;
    // A short page that has stayed as it was is only a short page, and an app may be served with a refusal's status.
    const isPage = check === "suspected" ? main.status < 300 : check === "refusal" && !checks?.isExpected;
    stuck = isPage ? undefined : { ...main, html, check };
    return stuck && check !== "refusal" ? "stuck" : "page";
  }

  if (checks) tab.page.on("framenavigated", onNavigated).on("response", onResponse);

  return {
    /** Waits while the tab shows a check. `passed` says that one was seen, and that the tab has gone on from it. */
    async wait(leftMs: () => number): Promise<"page" | "passed" | "file" | "stuck"> {
      if (!checks) return "page";
      let endsAt = performance.now() + PARSING_MS;
      let waitedAt: MainDocument | undefined;
      let lastShown: MainDocument | undefined;
      stuck = undefined;
      do {
        if (isAtFile()) return "file";
        const seen = await look(Math.max(POLL_MS.check, Math.min(leftMs(), PARSING_MS)));
        if (seen === "page") return isAtFile() ? "file" : waitedAt ? "passed" : "page";
        if (seen && judged && judged.main !== waitedAt) {
          waitedAt = judged.main;
          wasChecked ||= seen === "script" || seen === "captcha";
          if (hasWaited || !checks.waits || roundsAt(waitedAt) >= MOST_ROUNDS) return giveUp();
          endsAt = performance.now() + WAIT_MS[seen];
        }
        const { shown, navigation, moves } = tab.traffic.now();
        // Pages that lead to one another are a loop of redirects.
        const mayBeCheck = waitedAt || (!hasLooked && moves < MOST_ROUNDS);
        if (!seen && shown && mayBeCheck && roundsAt(shown) >= MOST_ROUNDS) {
          // It reloads too fast to be read.
          judged = { html: judged?.html ?? "", main: shown, check: "script" };
          return giveUp();
        }
        // The page behind the check may be slow to come.
        const isOnItsWay = waitedAt ? navigation : !hasLooked && shown && (navigation || shown !== lastShown);
        lastShown = shown;
        if (isOnItsWay) endsAt = Math.max(endsAt, performance.now() + PARSING_MS);
        if (performance.now() >= endsAt) break;
        await sleep(waitedAt ? POLL_MS.check : POLL_MS.parsing);
      } while (leftMs() > POLL_MS.check);
      if (!waitedAt) return "page";
      return tab.traffic.now().shown === waitedAt || leftMs() <= POLL_MS.check ? giveUp() : "passed";
    },

    /** Ends the visit at a file, or at the check that the tab has stayed at. */
    leave(): RenderedPage | { kind: "file" } {
      // Closing the tab is what stops the rest of a file from arriving, and a check from going round.
      tab.isReusable = false;
      if (!stuck) return { kind: "file" };
      const { url, status, headers, html } = stuck;
      return { kind: "page", url, status, headers, html, cookies: [], warnings: [] };
    },

    /** Tells the pipeline how the browser fared, if it met a check or was sent for one. */
    async report(): Promise<void> {
      const main = stuck ?? file ?? tab.traffic.now().answered;
      if (!checks || !main) return;
      // A check with no text looks like an app's shell, until it reloads.
      wasChecked ||= !request.options.actions?.length && roundsAt(main) > 1;
      if (!(checks.isExpected || wasChecked || stuck)) return;
      const isRobotsTxt = !stuck && request.url.pathname === "/robots.txt";
      const body =
        isRobotsTxt && fileResponse
          ? await orGiveUp(fileResponse.body().catch(ignoreClosed), ROBOTS_TXT_MS)
          : undefined;
      const [userAgent, cookies] = [tab.userAgent, await tab.jar.sitesOwn(request)];
      const { url, status } = main;
      checks.onEntry({
        url,
        status,
        stuckAt: stuck?.check,
        wasChecked,
        documents: documents.size || 1,
        userAgent,
        cookies,
        robotsTxt: body,
      });
    },

    end: () => void tab.page.off("framenavigated", onNavigated).off("response", onResponse),
  };
}
