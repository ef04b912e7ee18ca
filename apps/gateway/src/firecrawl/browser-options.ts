import type { BrowserOptions } from "@longline/core";
import { z } from "zod";
import { flag, selector, text, whole } from "../input/fields.ts";
import { invalidInput } from "../input/invalid-input.ts";
import { LIMITS } from "../input/limits.ts";
import { firstGiven } from "../input/parse-input.ts";
import { ActionsField, toActions, toScreenshotOptions, waitMsOf } from "./actions.ts";
import { type ContentFields, isScreenshot } from "./content-options.ts";

const OWN_RENDERERS = ["auto", "http", "browser", "playwright", "chrome", "chromium"];

/** Whether to load a page in a browser, and what to do there. */
export const BrowserFields = z
  .object({
    renderJs: flag,
    renderer: text,
    waitFor: whole(0, LIMITS.waitMs),
    waitForSelector: selector,
    actions: ActionsField,
    mobile: flag,
    blockAds: flag,
  })
  .partial();

type Fields = z.output<typeof BrowserFields> & Pick<z.output<typeof ContentFields>, "formats">;

/** The time that `waitFor` and the wait actions add to each page. */
export const fixedWaitMsOf = ({ waitFor = 0, actions = [] }: Fields) => waitFor + waitMsOf(actions);

export function toBrowserOptions(fields: Fields, publicUrl: string, warnings: string[]): BrowserOptions {
  const renderJs = renderJsOf(fields, warnings);
  if (renderJs === false) {
    const culprit = fields.renderJs === false ? "renderJs is false" : "renderer is http";
    const issues = featuresIn(fields).map((name) => ({
      path: [name],
      message: `${name === "formats" ? "the format screenshot " : ""}needs a browser, but ${culprit}`,
    }));
    if (issues.length > 0) throw invalidInput(issues);
  }

  const actions = toActions(fields.actions ?? [], warnings);
  const screenshot = screenshotOf(fields, warnings);
  const waitForSelector = fields.waitForSelector?.trim();
  const makesFiles = screenshot !== undefined || actions.some(({ type }) => type === "screenshot" || type === "pdf");
  return {
    ...(renderJs !== undefined && { renderJs }),
    ...(fields.waitFor && { waitForMs: fields.waitFor }),
    ...(waitForSelector && { waitForSelector }),
    ...(actions.length > 0 && { actions }),
    ...(screenshot && { screenshot }),
    ...(fields.mobile && { mobile: true }),
    ...(fields.blockAds === false && { blockAds: false }),
    ...(makesFiles && { publicUrl }),
  };
}

/** For a route that never opens a browser. SDKs fill in default values, so those get no warning. */
export function warnOfBrowserOptions(fields: Fields, because: string, warnings: string[]): void {
  const names = [
    ...(fields.renderJs ? ["renderJs"] : []),
    ...(namesBrowser(fields.renderer) ? ["renderer"] : []),
    ...featuresIn(fields),
  ];
  for (const name of names) warnings.push(`${name} was ignored, because ${because}.`);
}

/** The names of the options that only a browser can meet. */
function featuresIn({ waitFor, waitForSelector, actions, mobile, formats }: Fields): string[] {
  const features = {
    waitFor,
    waitForSelector: waitForSelector?.trim(),
    actions: actions?.length,
    mobile,
    formats: formats?.some(isScreenshot),
  };
  return Object.entries(features).flatMap(([name, isAsked]) => (isAsked ? [name] : []));
}

function namesBrowser(renderer = "auto"): boolean | undefined {
  return renderer === "auto" ? undefined : renderer !== "http";
}

function renderJsOf({ renderJs, renderer }: Fields, warnings: string[]): boolean | undefined {
  const wanted = firstGiven({ renderJs, renderer: namesBrowser(renderer) }, warnings);
  if (wanted && renderer && !OWN_RENDERERS.includes(renderer)) {
    warnings.push(`The renderer ${renderer} is not available, so Chromium is used.`);
  }
  return wanted;
}

function screenshotOf({ formats = [] }: Fields, warnings: string[]): BrowserOptions["screenshot"] {
  for (const format of formats.filter((entry) => !isScreenshot(entry))) {
    for (const name of ["fullPage", "quality", "viewport"].filter((option) => option in format)) {
      warnings.push(`${name} was ignored, because the format ${format.type} takes none.`);
    }
  }
  const [first, ...others] = formats.filter(isScreenshot);
  if (!first) return undefined;
  if (others.length > 0) warnings.push("Only the first screenshot format was used. For more, use screenshot actions.");
  return toScreenshotOptions({ ...first, ...(first.type === "screenshot@fullPage" && { fullPage: true }) });
}
