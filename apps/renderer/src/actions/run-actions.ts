import { setTimeout as sleep } from "node:timers/promises";
import { type Action, type ActionResults, type Asset, LonglineError } from "@longline/core";
import type { Page } from "playwright-core";
import { click, clickAll, scroll, waitForSelector, write } from "./elements.ts";
import { capture, loadLazyImages } from "./screenshot.ts";
import { executeJavascript } from "./script.ts";
import { causeOf, within } from "./step.ts";

// A step gives up this much early, so that the caller hears why and not merely that time ran out.
const EXPLAIN_MS = 400;
// A page may take a moment to react to a step, and would look ready meanwhile.
const REACTION_MS = 30;
const MAX_RESULT_MIB = 64;

/** After these the page may be changing, or on its way to another. */
const MAY_CHANGE_PAGE: Action["type"][] = ["waitForSelector", "click", "write", "press", "scroll", "executeJavascript"];

interface ActionDeps {
  /** Waits until the page is ready again. */
  settle(): Promise<void>;
  readHtml(): Promise<string>;
  leftMs(): number;
  /** Called for an incomplete result, such as a screenshot that was cut. */
  warn?(warning: string): void;
}

/** Takes the steps in order. The first that fails ends the page with `action_failed`. */
export async function runActions(page: Page, actions: Action[], deps: ActionDeps): Promise<ActionResults<Asset>> {
  const results: ActionResults<Asset> = { screenshots: [], scrapes: [], javascriptReturns: [], pdfs: [] };
  let resultBytes = 0;

  function keep<Result>(list: Result[], result: Result, bytes: number): void {
    resultBytes += bytes;
    if (resultBytes > MAX_RESULT_MIB * 2 ** 20) throw new Error(`the actions' results are over ${MAX_RESULT_MIB} MiB`);
    list.push(result);
  }

  async function take(action: Action, leftMs: number): Promise<void> {
    switch (action.type) {
      case "wait":
        if (action.milliseconds > leftMs)
          throw new Error(`${action.milliseconds} ms is more than is left of the timeout`);
        return page.waitForTimeout(action.milliseconds);
      case "waitForSelector":
        return waitForSelector(page, action.selector, leftMs);
      case "click":
        return (action.all ? clickAll : click)(page, action.selector, leftMs);
      case "write":
        return write(page, action.text, action.selector, leftMs);
      case "press":
        return page.keyboard.press(action.key);
      case "scroll":
        return scroll(page, action.direction, action.selector, leftMs);
      case "screenshot": {
        const { asset, warning } = await capture(page, action, leftMs);
        if (warning) deps.warn?.(warning);
        return keep(results.screenshots, asset, asset.data.length);
      }
      case "scrape": {
        const html = await deps.readHtml();
        return keep(results.scrapes, { url: page.url(), html }, Buffer.byteLength(html));
      }
      case "executeJavascript": {
        const returned = await executeJavascript(page, action.script);
        return keep(results.javascriptReturns, returned, Buffer.byteLength(JSON.stringify(returned)));
      }
      case "pdf": {
        const { format, landscape, scale } = action;
        await loadLazyImages(page, leftMs);
        const data = await page.pdf({ format, landscape, scale, printBackground: true });
        return keep(results.pdfs, { contentType: "application/pdf", data }, data.length);
      }
    }
  }

  for (const [index, action] of actions.entries()) {
    const leftMs = deps.leftMs();
    await within(leftMs, take(action, leftMs - EXPLAIN_MS)).catch((error: unknown) => {
      if (error instanceof LonglineError) throw error;
      const type = action.type === "waitForSelector" ? "wait" : action.type;
      throw new LonglineError("action_failed", `actions.${index} (${type}) failed: ${causeOf(error)}.`, {
        cause: error,
      });
    });
    if (MAY_CHANGE_PAGE.includes(action.type)) await sleep(REACTION_MS).then(deps.settle);
  }
  return results;
}
