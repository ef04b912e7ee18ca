import { LonglineError } from "@longline/core";
import type { GuardSession, startGuardProxy } from "@longline/net";
import type { RenderRequest } from "@longline/pipeline";
import type { Browser, BrowserContext, CDPSession, Page } from "playwright-core";
import { WATCH_ACTIVITY } from "../in-page/watch-activity.ts";
import { ignoreClosed } from "../waiting.ts";
import { createJar } from "./cookies.ts";
import { identityOf } from "./identity.ts";
import { intercept, wantsPicture } from "./intercept.ts";
import { siteHeadersOf } from "./site-headers.ts";
import { watchTraffic } from "./traffic.ts";

/** One page in a context of its own, with its own session on the address guard's proxy. */
export interface Tab {
  page: Page;
  cdp: CDPSession;
  session: GuardSession;
  jar: ReturnType<typeof createJar>;
  traffic: ReturnType<typeof watchTraffic>;
  /** Fires, with `browser_crashed`, when the tab or its browser is gone. */
  died: AbortSignal;
  isReusable: boolean;
  /** The value of an expression in the page. Undefined if it threw, or the document went away meanwhile. */
  evaluate<Value>(expression: string): Promise<Value | undefined>;
  close(): Promise<void>;
}

type GuardProxy = Awaited<ReturnType<typeof startGuardProxy>>;

export async function openTab(browser: Browser, proxy: GuardProxy, request: RenderRequest, userAgent: string) {
  const siteHeaders = siteHeadersOf(request);
  const context = await browser.newContext({
    ...identityOf(request, userAgent, browser.version()),
    proxy: { server: proxy.server },
    ignoreHTTPSErrors: request.skipTlsVerification,
    acceptDownloads: false,
    // A service worker would answer requests before they can be blocked or given their headers.
    serviceWorkers: "block",
  });
  const session = proxy.open({ proxy: request.proxy });
  async function close(): Promise<void> {
    session.close();
    await context.close().catch(ignoreClosed);
  }

  try {
    const tab: Tab = { ...(await openPage(context, request)), session, close, isReusable: true };
    await intercept(tab.cdp, session, request, siteHeaders);
    return tab;
  } catch (error) {
    await close();
    throw error;
  }
}

async function openPage(context: BrowserContext, { options }: RenderRequest) {
  const page = await context.newPage();
  const [cdp] = await Promise.all([context.newCDPSession(page), page.addInitScript(WATCH_ACTIVITY)]);
  const death = new AbortController();
  const die = () => death.abort(new LonglineError("browser_crashed", "The browser died while it had the page open."));
  page.on("crash", die).on("close", die);
  context.on("page", (popup) => popup.close().catch(ignoreClosed));
  // Dismissing "leave this page?" would keep the tab from going anywhere.
  context.on("dialog", (dialog) =>
    (dialog.type() === "beforeunload" ? dialog.accept() : dialog.dismiss()).catch(ignoreClosed),
  );

  // Not `page.evaluate`, which first installs a script of its own in every document.
  async function evaluate<Value>(expression: string): Promise<Value | undefined> {
    const answer = await cdp.send("Runtime.evaluate", { expression, returnByValue: true }).catch(ignoreClosed);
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
