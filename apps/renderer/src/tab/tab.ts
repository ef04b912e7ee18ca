import { LonglineError } from "@longline/core";
import type { GuardSession, startGuardProxy } from "@longline/net";
import type { RenderRequest } from "@longline/pipeline";
import type { BrowserContext, CDPSession, Page } from "playwright-core";
import { WATCH_ACTIVITY } from "../in-page/watch-activity.ts";
import { WATCH_INTEREST } from "../in-page/watch-interest.ts";
import type { BrowserMemory, Kill } from "../memory/browser-memory.ts";
import { MIB } from "../memory/limits.ts";
import type { StartedBrowser } from "../pool/browsers.ts";
import { ignoreClosed } from "../waiting.ts";
import { createJar } from "./cookies.ts";
import { identityOf, keepToCallersAgent } from "./identity.ts";
import { intercept, wantsPicture } from "./intercept.ts";
import { siteHeadersOf } from "./site-headers.ts";
import { watchTraffic } from "./traffic.ts";

// One tunnel carries many answers, so it may bring twice the largest page, and all of a page's traffic four times that.
const TRAFFIC = { leastEachBytes: 64 * MIB, eachPerPage: 2, totalPerEach: 4 };

/** One page in a context of its own, with its own session on the address guard's proxy. */
export interface Tab {
  page: Page;
  cdp: CDPSession;
  session: GuardSession;
  userAgent: string;
  jar: ReturnType<typeof createJar>;
  traffic: ReturnType<typeof watchTraffic>;
  /** Fires, with the reason, when the tab or its browser is gone, or its page has sent too much. */
  died: AbortSignal;
  /** Its browser's. */
  memory: BrowserMemory;
  killedForMemory(): Kill | undefined;
  /** Set if its page has sent too much. */
  refusal(): LonglineError | undefined;
  /** Counts from zero what a page loads, and what it sends to this process. */
  limitNextPage(maxBytes: number): void;
  isReusable: boolean;
  /** That of the page it is loading, as a tab serves several of a job's pages in turn. */
  mayVisit?: RenderRequest["mayVisit"];
  /** The value of an expression in the page. Undefined if it threw, or the document went away meanwhile. */
  evaluate<Value>(expression: string): Promise<Value | undefined>;
  close(): Promise<void>;
}

type GuardProxy = Awaited<ReturnType<typeof startGuardProxy>>;

export async function openTab(started: StartedBrowser, proxy: GuardProxy, request: RenderRequest, userAgent: string) {
  const { browser, memory, messages } = started;
  const siteHeaders = siteHeadersOf(request);
  const identity = identityOf(request, userAgent, browser.version());
  const context = await browser.newContext({
    ...identity,
    proxy: { server: proxy.server },
    ignoreHTTPSErrors: request.skipTlsVerification,
    acceptDownloads: false,
    // A service worker would answer requests before they can be blocked or given their headers.
    serviceWorkers: "block",
  });
  const session = proxy.open({ proxy: request.proxy });
  const death = new AbortController();
  let contextId = "";
  let kill: Kill | undefined;
  let refusal: LonglineError | undefined;

  async function close(): Promise<void> {
    session.close();
    await context.close().catch(ignoreClosed);
    messages.forget(contextId);
  }

  function limitNextPage(maxBytes: number): void {
    const eachBytes = Math.max(TRAFFIC.leastEachBytes, TRAFFIC.eachPerPage * maxBytes);
    session.limitBytes({ eachBytes, totalBytes: TRAFFIC.totalPerEach * eachBytes });
    messages.meter(contextId, maxBytes, (error) => {
      refusal ??= error;
      death.abort(error);
    });
  }

  try {
    await keepToCallersAgent(context, request);
    const tab: Tab = {
      ...(await openPage(context, request, death)),
      ...{ session, memory, close, limitNextPage, isReusable: true },
      userAgent: identity.userAgent,
      killedForMemory: () => kill ?? memory.killedWhole(),
      refusal: () => refusal,
    };
    tab.page.on("crash", () => {
      kill ??= memory.explainCrash();
    });
    const [{ targetInfo }] = await Promise.all([
      tab.cdp.send("Target.getTargetInfo"),
      intercept(tab, { ...request, mayVisit: (url) => tab.mayVisit?.(url) ?? true }, siteHeaders),
    ]);
    contextId = targetInfo.browserContextId ?? "";
    return tab;
  } catch (error) {
    await close();
    throw error;
  }
}

async function openPage(context: BrowserContext, { options }: RenderRequest, death: AbortController) {
  const page = await context.newPage();
  const [cdp] = await Promise.all([
    context.newCDPSession(page),
    page.addInitScript(`${WATCH_INTEREST};${WATCH_ACTIVITY}`),
  ]);
  const die = () => death.abort(new LonglineError("browser_crashed", "The browser died while it had the page open."));
  page.on("crash", die).on("close", die);
  context.on("page", (popup) => popup.close().catch(ignoreClosed));
  // Dismissing "leave this page?" would keep the tab from going anywhere.
  context.on("dialog", (dialog) =>
    (dialog.type() === "beforeunload" ? dialog.accept() : dialog.dismiss()).catch(ignoreClosed),
  );

  // Not `page.evaluate`, which first installs a script of its own in every document.
  async function evaluate<Value>(expression: string): Promise<Value | undefined> {
    const answer = await cdp
      .send("Runtime.evaluate", { expression, returnByValue: true, awaitPromise: true })
      .catch(ignoreClosed);
    death.signal.throwIfAborted();
    return answer?.exceptionDetails ? undefined : answer?.result.value;
  }

  const traffic = watchTraffic(page, wantsPicture(options));
  if (options.actions?.length) {
    // This event tells of a navigation by key or click well before the browser reports its request.
    const { frameTree } = await cdp.send("Page.getFrameTree");
    cdp.on("Page.frameRequestedNavigation", ({ frameId, disposition }) => {
      if (frameId === frameTree.frame.id && disposition === "currentTab") traffic.expectNavigation();
    });
    await cdp.send("Page.enable");
  }
  return { page, cdp, evaluate, traffic, jar: createJar(context), died: death.signal };
}
