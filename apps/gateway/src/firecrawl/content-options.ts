import {
  type ContentOptions,
  DEFAULT_SCRAPE_OPTIONS,
  type EnrichOptions,
  type Format,
  needsEnriching,
} from "@longline/core";
import { z } from "zod";
import { among } from "../http/json-schema.ts";
import { bounded, flag, list, selector, selectors, text, typed, whole, xpath } from "../input/fields.ts";
import { foldSpelling } from "../input/parse-input.ts";
import { ScreenshotFields } from "./actions.ts";
import { ChunkFields, toChunkOptions } from "./chunk-options.ts";
import {
  ENRICHED_FORMATS,
  EnrichedFormatFields,
  EnrichFields,
  type ModelAccess,
  toEnrichOptions,
} from "./enrich-options.ts";
import { UNBUILT_FORMATS } from "./unbuilt-options.ts";

const FORMATS: Format[] = ["markdown", "html", "rawHtml", "plainText", "links", "images", "attributes"];
const SCREENSHOT_FORMATS = ["screenshot", "screenshot@fullPage"];
const BUILT_FORMATS = [...FORMATS, ...SCREENSHOT_FORMATS, ...ENRICHED_FORMATS];
const FORMATS_NEEDING_OPTIONS = ["attributes", "question", "query", "highlights"];
const FORMAT_NAMES = [...BUILT_FORMATS, ...UNBUILT_FORMATS];
const FORMAT_BY_SPELLING = new Map(FORMAT_NAMES.map((name) => [foldSpelling(name), name]));

export const isScreenshot = ({ type }: { type: string }) => SCREENSHOT_FORMATS.includes(type);

const FORMAT_ERROR = `must be one of ${FORMATS.join(", ")}, screenshot, json, summary, question, highlights, changeTracking, as a string or as the type of an object`;
const filled = (field: z.ZodType<string>) => field.refine((value) => value.trim() !== "", "must not be blank");

const format = typed(
  BUILT_FORMATS.filter((name) => !FORMATS_NEEDING_OPTIONS.includes(name)),
  z
    .object(
      {
        type: z
          .unknown()
          .optional()
          .transform((name) => FORMAT_BY_SPELLING.get(typeof name === "string" ? foldSpelling(name) : "") ?? "")
          .meta(among(...BUILT_FORMATS)),
        selectors: list(z.object({ selector: filled(selector), attribute: filled(text) })).optional(),
        ...ScreenshotFields.shape,
        ...EnrichedFormatFields.shape,
      },
      { error: FORMAT_ERROR },
    )
    .refine(({ type }) => FORMAT_NAMES.includes(type), FORMAT_ERROR)
    .refine(({ type, selectors = [] }) => type !== "attributes" || selectors.length > 0, {
      path: ["selectors"],
      error: "must list at least one {selector, attribute}",
    }),
).meta({
  component: "Format",
  required: ["type"],
  description:
    "`json` takes `schema` or `prompt`, `question` takes `question`, `highlights` takes `query`, and `changeTracking` takes `modes`, `tag`, `schema` and `prompt`",
});

const parser = typed(
  ["pdf"],
  z.object({
    type: z.literal("pdf", { error: 'must be "pdf"' }),
    maxPages: whole(1, Number.MAX_SAFE_INTEGER).optional(),
    mode: z.enum(["fast", "auto", "ocr"], { error: "must be fast, auto or ocr" }).optional(),
  }),
).meta({ component: "Parser" });

/** What to make of a page or a file. */
export const ContentFields = z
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
    ...EnrichFields.shape,
  })
  .partial();

type Fields = z.output<typeof ContentFields>;

export function toContentOptions(
  fields: Fields & { zeroDataRetention?: boolean | undefined },
  access: ModelAccess,
  warnings: string[],
): ContentOptions & EnrichOptions {
  const enrichment = toEnrichOptions(fields, access, warnings);
  const asked = fields.formats?.length ? fields.formats.map(({ type }) => type) : DEFAULT_SCRAPE_OPTIONS.formats;
  const hidesMarkdown = needsEnriching(enrichment) && !asked.includes("markdown");
  return {
    ...enrichment,
    ...(hidesMarkdown && { hidesMarkdown }),
    formats: FORMATS.filter((name) => asked.includes(name) || (name === "markdown" && hidesMarkdown)),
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

function attributesOf({ formats = [] }: Fields, warnings: string[]): ContentOptions["attributes"] {
  const wanted = formats.flatMap(({ type, selectors = [] }) => {
    if (type === "attributes") return selectors;
    if (selectors.length > 0) warnings.push(`selectors was ignored, because the format ${type} takes none.`);
    return [];
  });
  return wanted.length > 0 ? wanted : undefined;
}

/** Undefined for the default, which is to read every page. */
function pdfOptionsOf({ parsers, parsePDF }: Fields, warnings: string[]): ContentOptions["pdf"] {
  const parse = parsers ? parsers.length > 0 : (parsePDF ?? true);
  if (parsePDF === !parse) warnings.push("parsePDF was ignored, because parsers is also given.");
  if (parsers?.some(({ mode }) => mode === "ocr")) {
    warnings.push("The PDF mode ocr was ignored: only a PDF's own text is read.");
  }
  const maxPages = Math.min(...(parsers ?? []).map((entry) => entry.maxPages ?? Infinity));
  if (maxPages < Infinity) return { parse, maxPages };
  return parse ? undefined : { parse };
}
