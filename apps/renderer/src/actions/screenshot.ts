import { type Asset, LonglineError, type ScreenshotOptions } from "@longline/core";
import type { Page } from "playwright-core";
import type { PageWindow } from "./dom.ts";
import { causeOf, timeoutOf, within } from "./step.ts";

declare const window: PageWindow;

// The browser holds four bytes for each pixel, and a page can make itself as large as it likes.
const MAX_WIDTH = 7_680;
const MAX_HEIGHT = 16_384;
const MAX_PIXELS = 2_048 * MAX_HEIGHT;
const IMAGE_WAIT_MS = 3_000;

interface Screenshot {
  asset: Asset;
  warning?: string;
}

/** The picture that the format `screenshot` asks for. It has one pixel for each CSS pixel, on a phone too. */
export async function takeScreenshot(page: Page, options: ScreenshotOptions, leftMs: number): Promise<Screenshot> {
  try {
    return await within(leftMs, capture(page, options, leftMs));
  } catch (error) {
    throw new LonglineError("action_failed", `The screenshot failed: ${causeOf(error)}.`, { cause: error });
  }
}

export async function capture(page: Page, options: ScreenshotOptions, leftMs: number): Promise<Screenshot> {
  const { viewport } = options;
  const before = page.viewportSize();
  const resizes = viewport && (viewport.width !== before?.width || viewport.height !== before.height);
  if (resizes) await page.setViewportSize(viewport);
  const screenshot = await shoot(page, options, leftMs);
  if (resizes && before) await page.setViewportSize(before);
  return screenshot;
}

async function shoot(page: Page, { fullPage, quality }: ScreenshotOptions, leftMs: number): Promise<Screenshot> {
  if (fullPage) await loadLazyImages(page, leftMs);
  const { clip, warning } = fullPage ? await boundsOf(page) : {};
  const type = quality === undefined ? "png" : "jpeg";
  const data = await page.screenshot({ type, quality, fullPage, clip, scale: "css", timeout: timeoutOf(leftMs) });
  return { asset: { contentType: `image/${type}`, data }, ...(warning && { warning }) };
}

/** Images below the fold wait for a scroll that a picture or a print of the whole page never makes. */
export async function loadLazyImages(page: Page, leftMs: number): Promise<void> {
  await page.evaluate(
    async (waitMs) => {
      const waiting = [...window.document.images].filter((image) => image.loading === "lazy" && !image.complete);
      for (const image of waiting) image.loading = "eager";
      const loaded = Promise.allSettled(waiting.map((image) => image.decode()));
      await Promise.race([loaded, new Promise((resolve) => setTimeout(resolve, waitMs))]);
    },
    Math.min(IMAGE_WAIT_MS, leftMs / 4),
  );
}

async function boundsOf(page: Page) {
  const full = await page.evaluate(() => {
    const { document, innerWidth, innerHeight } = window;
    const boxes = [document.documentElement, document.body].filter((box) => box !== null);
    return {
      width: Math.max(innerWidth, ...boxes.map((box) => box.scrollWidth)),
      height: Math.max(innerHeight, ...boxes.map((box) => box.scrollHeight)),
    };
  });
  const width = Math.min(full.width, MAX_WIDTH);
  const height = Math.min(full.height, MAX_HEIGHT, Math.floor(MAX_PIXELS / width));
  const isCut = width < full.width || height < full.height;
  const warning = `The page measures ${full.width}×${full.height} pixels, and the screenshot was cut to ${width}×${height}.`;
  return { clip: { x: 0, y: 0, width, height }, warning: isCut ? warning : undefined };
}
