import { DEFAULT_SCRAPE_OPTIONS, type ExtractOptions, type Format } from "@longline/core";
import { z } from "zod";
import { bounded, flag, list, selector, selectors, text, whole, xpath } from "../input/fields.ts";
import { foldSpelling } from "../input/parse-input.ts";
import { ScreenshotFields } from "./actions.ts";
import { ChunkFields, toChunkOptions } from "./chunk-options.ts";
import { UNBUILT_FORMATS } from "./unbuilt-options.ts";

export const FORMATS: Format[] = ["markdown", "html", "rawHtml", "plainText", "links", "images", "attributes"];
export const SCREENSHOT_FORMATS = ["screenshot", "screenshot@fullPage"];
const FORMAT_NAMES = [...FORMATS, ...SCREENSHOT_FORMATS, ...UNBUILT_FORMATS];
const FORMAT_BY_SPELLING = new Map(FORMAT_NAMES.map((name) => [foldSpelling(name), name]));

export const isScreenshot = ({ type }: { type: string }) => SCREENSHOT_FORMATS.includes(type);

/** A bare name stands for `{type: name}`. */
const typed = <Schema extends z.ZodType>(schema: Schema) =>
  z.preprocess((given) => (typeof given === "string" ? { type: given } : given), schema);

const FORMAT_ERROR = `must be one of ${FORMATS.join(", ")}, screenshot, as a string or as the type of an object`;
const filled = (field: z.ZodType<string>) => field.refine((value) => value.trim() !== "", "must not be blank");

const format = typed(
  z
    .object(
      {
        type: z
          .unknown()
          .optional()
          .transform((name) => FORMAT_BY_SPELLING.get(typeof name === "string" ? foldSpelling(name) : "") ?? ""),
        selectors: list(z.object({ selector: filled(selector), attribute: filled(text) })).optional(),
        ...ScreenshotFields.shape,
      },
      { error: FORMAT_ERROR },
    )
    .refine(({ type }) => FORMAT_NAMES.includes(type), FORMAT_ERROR)
    .refine(({ type, selectors = [] }) => type !== "attributes" || selectors.length > 0, {
      path: ["selectors"],
      error: "must list at least one {selector, attribute}",
    }),
);

const parser = typed(
  z.object({
    type: z.literal("pdf", { error: 'must be "pdf"' }),
    maxPages: whole(1, Number.MAX_SAFE_INTEGER).optional(),
    mode: z.enum(["fast", "auto", "ocr"], { error: "must be fast, auto or ocr" }).optional(),
  }),
);

/** What to make of a page or a file. */
export const ExtractFields = z
  .object({
    formats: bounded(list(format)),
    onlyMainContent: flag,
    includeTags: selectors,
    excludeTags: selectors,
    cssSelector: selector,
    xpath,
    removeBase64Images: flag,
    parsers: list(parser),
    parsePDF: flag,
    ...ChunkFields.shape,
  })
  .partial();

type Fields = z.output<typeof ExtractFields>;

export function toExtractOptions(fields: Fields, warnings: string[]): ExtractOptions {
  const formats = FORMATS.filter((name) => fields.formats?.some(({ type }) => type === name));
  return {
    formats: formats.length > 0 || fields.formats?.some(isScreenshot) ? formats : DEFAULT_SCRAPE_OPTIONS.formats,
    onlyMainContent: fields.onlyMainContent ?? DEFAULT_SCRAPE_OPTIONS.onlyMainContent,
    includeTags: fields.includeTags ?? [],
    excludeTags: fields.excludeTags ?? [],
    cssSelector: fields.cssSelector?.trim() || undefined,
    xpath: fields.xpath?.trim() || undefined,
    removeBase64Images: fields.removeBase64Images ?? DEFAULT_SCRAPE_OPTIONS.removeBase64Images,
    attributes: attributesOf(fields, warnings),
    pdf: pdfOptionsOf(fields, warnings),
    chunks: toChunkOptions(fields, warnings),
  };
}

function attributesOf({ formats = [] }: Fields, warnings: string[]): ExtractOptions["attributes"] {
  const wanted = formats.flatMap(({ type, selectors = [] }) => {
    if (type === "attributes") return selectors;
    if (selectors.length > 0) warnings.push(`selectors was ignored, because the format ${type} takes none.`);
    return [];
  });
  return wanted.length > 0 ? wanted : undefined;
}

/** Nothing for the default, which is to read every page. */
function pdfOptionsOf({ parsers, parsePDF }: Fields, warnings: string[]): ExtractOptions["pdf"] {
  const parse = parsers ? parsers.length > 0 : (parsePDF ?? true);
  if (parsePDF === !parse) warnings.push("parsePDF was ignored, because parsers is also given.");
  if (parsers?.some(({ mode }) => mode === "ocr")) {
    warnings.push("The PDF mode ocr was ignored: only a PDF's own text is read.");
  }
  const maxPages = Math.min(...(parsers ?? []).map((entry) => entry.maxPages ?? Infinity));
  if (maxPages < Infinity) return { parse, maxPages };
  return parse ? undefined : { parse };
}
