import type { Browser } from "playwright-core";
import { headerOf } from "../tab/identity.ts";
import { ignoreClosed } from "../waiting.ts";

/**
 * Stops the request that a full Chromium makes for each page's icon. It is done for the whole browser, because a popup
 * can ask for its icon before it is closed, and no tab's interception sees that.
 */
export async function blockTabIcons(browser: Browser): Promise<void> {
  const cdp = await browser.newBrowserCDPSession();
  cdp.on("Fetch.requestPaused", ({ requestId, request }) => {
    // Workers and preloads also have the type "Other", but ask for no image. A page's images have the type "Image".
    const answer = headerOf(request.headers, "accept")?.startsWith("image/")
      ? cdp.send("Fetch.failRequest", { requestId, errorReason: "BlockedByClient" })
      : cdp.send("Fetch.continueRequest", { requestId });
    answer.catch(ignoreClosed);
  });
  await cdp.send("Fetch.enable", { patterns: [{ resourceType: "Other" }] });
}
