import { LonglineError, withoutBrowserMarks } from "@longline/core";
import type { Render, RenderRequest } from "@longline/pipeline";
import { errors } from "playwright-core";
import { runActions, takeScreenshot } from "../actions/index.ts";
import { causeOf, timeoutOf } from "../actions/step.ts";
import { type Part, readRest, takePart } from "../reading/index.ts";
import { ignoreClosed, orGiveUp } from "../waiting.ts";
import { type CheckWatch, watchChecks } from "./check.ts";
import { isHtml, mainDocumentOf, navigate } from "./navigate.ts";
import { waitUntilParsed, waitUntilReady } from "./readiness.ts";
import type { Tab } from "./tab.ts";

// Waiting stops this long before the deadline, which leaves time to read the page.
const RESERVE = { share: 0.2, mostMs: 2_000 };
const SNAPSHOT_TRIES = 3;
const BLANKING_MS = 500;
const UNFINISHED = "The page was still loading when it was read, so some of its content may be missing.";

/** Loads one page in a tab, does what the caller asked, and reads it. */
export async function visit(tab: Tab, request: RenderRequest, deadline: number): ReturnType<Render> {
  const checks = watchChecks(tab, request);
  try {
    const rendered = await loadAndRead(tab, request, deadline, checks);
    await checks.report();
    return rendered;
  } finally {
    checks.end();
  }
}

async function loadAndRead(tab: Tab, request: RenderRequest, deadline: number, checks: CheckWatch): ReturnType<Render> {
  const { options } = request;
  const leftMs = () => deadline - performance.now();
  const reserveMs = Math.min(leftMs() * RESERVE.share, RESERVE.mostMs);
  const waitableMs = () => leftMs() - reserveMs;
  const warnings = new Set(await tab.jar.fill(request));
  let isStillActive = false;
  let hasText = false;

  /** Waits for at most this share of the time left. */
  async function settle(share = 1): Promise<void> {
    const keptMs = waitableMs() * (1 - share);
    const readiness = await waitUntilReady(tab, () => waitableMs() - keptMs);
    isStillActive = readiness.isStillActive;
    mainDocumentOf(tab);
    if (readiness.outcome === "ready") warnings.delete(UNFINISHED);
    else if (readiness.hasText || share < 1) warnings.add(UNFINISHED);
    else if (!tab.session.cut())
      throw new LonglineError("timeout", `${request.url.host} had shown nothing when the timeout ran out.`);
    hasText = readiness.hasText;
  }

  async function snapshot(): Promise<Part> {
    for (let tries = 0; tries < SNAPSHOT_TRIES; tries++) {
      const taken = await takePart(tab, request.maxBytes);
      if (typeof taken === "object") return taken;
      if (taken) throw new LonglineError("response_too_large", `The rendered page is over ${request.maxBytes} bytes.`);
      await settle();
    }
    throw new LonglineError("extraction_failed", "The page's scripts kept the browser from reading it.");
  }

  // The caller's actions or screenshot are wanted even of a check that stays, so they keep half of the time.
  const goesOn = Boolean(options.actions?.length || options.screenshot);
  const keptMs = goesOn ? waitableMs() / 2 : 0;
  const passCheck = () => checks.wait(() => waitableMs() - keptMs);

  const opened = (await navigate(tab, request)) === "file" ? "file" : await passCheck();
  if (opened === "file" || (opened === "stuck" && !goesOn)) return checks.leave();
  const firstUrl = tab.traffic.now().answered?.url;
  if (options.waitForMs) {
    // The wait is for the page's scripts, so it counts from when they have started.
    await waitUntilParsed(tab, (waitableMs() - options.waitForMs) / 2);
    if (options.waitForMs > waitableMs()) warnings.add("The wait was cut short to keep within the timeout.");
    await tab.page.waitForTimeout(Math.max(0, Math.min(options.waitForMs, waitableMs() - reserveMs / 2)));
  }
  if (options.waitForSelector) await waitForSelector(tab, options.waitForSelector, waitableMs());
  await settle(options.actions?.length ? 0.5 : 1);
  // A page's own script may have led to a check.
  const settled = await passCheck();
  if (settled === "file" || (settled === "stuck" && !goesOn)) return checks.leave();
  if (settled === "passed") await settle(options.actions?.length ? 0.5 : 1);

  const actions = options.actions?.length
    ? await runActions(tab.page, options.actions, {
        settle: () => settle(0.5),
        readHtml: async () => withoutBrowserMarks((await snapshot()).html),
        leftMs: () => leftMs() - reserveMs / 2,
        warn: (warning) => warnings.add(warning),
      })
    : undefined;
  const [first, cookies] = await Promise.all([snapshot(), tab.jar.changes()]);
  const { url, contentType } = first;
  const main = mainDocumentOf(tab);
  if (!main) throw new LonglineError("bad_response", `${request.url.host} gave the browser no document.`);
  // With no Content-Type, only the browser's own guess tells a file from a page.
  if (!isHtml(contentType) && !actions && main.url === firstUrl) return { kind: "file" };
  const cut = tab.session.cut();
  if (cut) {
    const problem = `${cut.host} sent the page more than the limit of ${cut.limitBytes} bytes, and was cut off`;
    if (!hasText) throw new LonglineError("response_too_large", `${problem}. The page showed nothing.`);
    warnings.add(`${problem}, so some content may be missing.`);
  }
  const { screenshot } = options;
  let picture = screenshot && (await takeScreenshot(tab.page, screenshot, leftMs()));

  // The first picture is kept until there is a better one, as a page may hang when it is scrolled.
  async function retake(mostMs: number): Promise<void> {
    if (screenshot?.fullPage) picture = await takeScreenshot(tab.page, screenshot, mostMs).catch(() => picture);
  }
  const rest = main.isEmpty ? undefined : await readRest(tab, request, first, waitableMs(), retake);
  if (picture?.warning) warnings.add(picture.warning);

  if (!rest || rest.hasHung || tab.session.cut()) tab.isReusable = false;
  else if ((isStillActive || rest.wasTouched) && !request.isOnlyPage) tab.isReusable = await blank(tab, leftMs() / 2);
  return {
    kind: "page",
    url: /^https?:/.test(url) ? new URL(url) : main.url,
    status: main.status,
    headers: main.headers,
    html: rest?.html ?? "",
    cookies,
    ...(picture && { screenshot: picture.asset }),
    ...(actions && { actions }),
    warnings: [...warnings, ...(rest?.warnings ?? [])],
  };
}

async function waitForSelector(tab: Tab, selector: string, waitMs: number): Promise<void> {
  try {
    await tab.page
      .locator(selector)
      .first()
      .waitFor({ state: "attached", timeout: timeoutOf(waitMs) });
  } catch (cause) {
    tab.died.throwIfAborted();
    mainDocumentOf(tab);
    const reason = cause instanceof errors.TimeoutError ? "nothing matched it within the timeout" : causeOf(cause);
    throw new LonglineError("action_failed", `waitForSelector ${JSON.stringify(selector)} failed: ${reason}.`, {
      cause,
    });
  }
}

/** Ends the page's scripts, which would go on asking its site for things while the tab waits for its next page. */
async function blank(tab: Tab, mostMs: number): Promise<boolean> {
  const going = tab.page.goto("about:blank").then(() => true, ignoreClosed);
  return (await orGiveUp(going, Math.min(BLANKING_MS, mostMs))) ?? false;
}
