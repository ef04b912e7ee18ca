import { errors, type Locator, type Page } from "playwright-core";
import type { PageElement, PageWindow } from "./dom.ts";
import { timeoutOf } from "./step.ts";

declare const window: PageWindow;

// The page is ready before a step begins, so an element that is missing for this long is not coming.
const ELEMENT_WAIT_MS = 10_000;
const MAX_CLICKS = 200;
// Each key is several round trips to the browser, so a longer text is pasted.
const MAX_TYPED_CHARS = 500;

async function locate(page: Page, selector: string): Promise<Locator> {
  // Playwright adds pseudo-classes and `>>` chains of its own, so the browser says what is CSS.
  const isCss = await page.evaluate(`(() => {
    try { document.createDocumentFragment().querySelector(${JSON.stringify(selector)}); return true; }
    catch { return false; }
  })()`);
  if (!isCss) throw new Error(`"${selector}" is not a CSS selector that the browser knows`);
  return page.locator(`css=${selector}`);
}

/** Runs `use` on the visible matches of `selector`, and explains a timeout by what the page holds. */
async function onVisible(
  page: Page,
  selector: string,
  leftMs: number,
  use: (visible: Locator, wait: { timeout: number }) => Promise<unknown>,
): Promise<void> {
  const matches = await locate(page, selector);
  const visible = matches.filter({ visible: true });
  try {
    await use(visible, { timeout: timeoutOf(Math.min(ELEMENT_WAIT_MS, leftMs)) });
  } catch (error) {
    if (!(error instanceof errors.TimeoutError)) throw error;
    if ((await matches.count()) === 0) throw new Error(`no element matches "${selector}"`);
    if ((await visible.count()) === 0) throw new Error(`every element that matches "${selector}" is hidden`);
    throw new Error(`"${selector}" is disabled, moving or covered by another element, or its page did not load`);
  }
}

export async function waitForSelector(page: Page, selector: string, leftMs: number): Promise<void> {
  const first = (await locate(page, selector)).first();
  await first.waitFor({ state: "attached", timeout: timeoutOf(leftMs) }).catch((error: unknown) => {
    throw error instanceof errors.TimeoutError ? new Error(`no element matched "${selector}" in time`) : error;
  });
}

export const click = (page: Page, selector: string, leftMs: number) =>
  onVisible(page, selector, leftMs, (visible, wait) => visible.first().click(wait));

export const clickAll = (page: Page, selector: string, leftMs: number) =>
  onVisible(page, selector, leftMs, async (visible, wait) => {
    // A click may change what matches, so the elements are fixed first. No match is not an error.
    const elements = await visible.elementHandles();
    if (elements.length > MAX_CLICKS) {
      throw new Error(`"${selector}" matches ${elements.length} elements, and at most ${MAX_CLICKS} are clicked`);
    }
    for (const element of elements) {
      if (await element.isVisible()) await element.click(wait);
    }
  });

export async function write(page: Page, text: string, selector: string | undefined, leftMs: number): Promise<void> {
  if (selector) await onVisible(page, selector, leftMs, (visible, wait) => visible.first().focus(wait));
  await (text.length > MAX_TYPED_CHARS ? page.keyboard.insertText(text) : page.keyboard.type(text));
}

/** Scrolls by one screen. Many apps keep the window still and scroll a pane, which is then found under its centre. */
export async function scroll(page: Page, direction: "up" | "down", selector: string | undefined, leftMs: number) {
  const sign = direction === "up" ? -1 : 1;
  if (selector)
    await onVisible(page, selector, leftMs, (visible, wait) => visible.first().evaluate(scrollPane, sign, wait));
  else await page.evaluate(`(${scrollPane})(null, ${sign})`);
}

/** Runs in the page. Scroll events and intersection observers fire with the next frame, which is waited for. */
async function scrollPane(chosen: PageElement | null, sign: number): Promise<void> {
  const { document, innerWidth, innerHeight } = window;
  const root = document.scrollingElement ?? document.documentElement;
  const centre = root.scrollHeight > innerHeight ? null : document.elementFromPoint(innerWidth / 2, innerHeight / 2);
  let pane = chosen ?? centre;
  while (
    pane &&
    !(pane.scrollHeight > pane.clientHeight && /auto|scroll/.test(window.getComputedStyle(pane).overflowY))
  ) {
    pane = pane.parentElement;
  }
  if (chosen && pane !== chosen) chosen.scrollIntoView({ block: "nearest", behavior: "instant" });
  if (pane && pane !== root) pane.scrollBy({ top: sign * pane.clientHeight, behavior: "instant" });
  else window.scrollBy({ top: sign * innerHeight, behavior: "instant" });
  await new Promise((resolve) => {
    window.requestAnimationFrame(() => setTimeout(resolve));
    setTimeout(resolve, 500);
  });
}
