import { DEFAULT_SCRAPE_OPTIONS, type Format, isConnectionHeader, type ScrapeOptions } from "@longline/core";
import { z } from "zod";
import { flag, headers, languageTag, list, selectors, whole } from "../input/fields.ts";
import { LIMITS } from "../input/limits.ts";
import { firstGiven, foldSpelling } from "../input/parse-input.ts";
import { UNBUILT_FIELDS, UNBUILT_FORMATS } from "./unbuilt-options.ts";
import type { Version } from "./versions.ts";

const FORMATS: Format[] = ["markdown", "html", "rawHtml", "links"];
const FORMAT_NAMES = [...FORMATS, ...UNBUILT_FORMATS];
const FORMAT_BY_SPELLING = new Map(FORMAT_NAMES.map((name) => [foldSpelling(name), name]));

const formatName = z.preprocess(
  (name) => (typeof name === "string" ? (FORMAT_BY_SPELLING.get(foldSpelling(name)) ?? name) : name),
  z.enum(FORMAT_NAMES),
);
const format = z
  .union([formatName, z.object({ type: formatName })], {
    error: `must be one of ${FORMATS.join(", ")}, as a string or as the type of an object`,
  })
  .transform((given) => (typeof given === "string" ? given : given.type));

/** How to load a page. Every kind of request takes these. */
export const LoadFields = z
  .object({
    headers,
    timeout: whole(1, LIMITS.timeoutMs),
    deadlineMs: whole(1, LIMITS.timeoutMs),
    skipTlsVerification: flag,
    location: z.object({ languages: list(languageTag) }).partial(),
    // The names that clients give themselves.
    origin: z.string(),
    integration: z.string(),
    ...UNBUILT_FIELDS,
  })
  .partial();

export const ScrapeFields = z
  .object({
    formats: list(format),
    onlyMainContent: flag,
    includeTags: selectors,
    excludeTags: selectors,
    removeBase64Images: flag,
    ...LoadFields.shape,
  })
  .partial();

type Fields = z.output<typeof ScrapeFields>;

export function toScrapeOptions(fields: Fields, { defaults }: Version, warnings: string[]): ScrapeOptions {
  const { timeout, deadlineMs } = fields;
  const formats = FORMATS.filter((name) => fields.formats?.includes(name));
  return {
    formats: formats.length > 0 ? formats : DEFAULT_SCRAPE_OPTIONS.formats,
    onlyMainContent: fields.onlyMainContent ?? DEFAULT_SCRAPE_OPTIONS.onlyMainContent,
    includeTags: fields.includeTags ?? [],
    excludeTags: fields.excludeTags ?? [],
    removeBase64Images: fields.removeBase64Images ?? DEFAULT_SCRAPE_OPTIONS.removeBase64Images,
    headers: headersOf(fields, warnings),
    timeoutMs: firstGiven({ timeout, deadlineMs }, warnings) ?? defaults.timeoutMs,
    skipTlsVerification: fields.skipTlsVerification ?? defaults.skipTlsVerification,
  };
}

function headersOf({ headers: given = {}, location }: Fields, warnings: string[]): Record<string, string> {
  const kept: Record<string, string> = {};
  for (const [name, value] of Object.entries(given)) {
    if (isConnectionHeader(name)) warnings.push(`The header ${name} was ignored: it belongs to the connection.`);
    else kept[name] = value;
  }

  const languages = location?.languages ?? [];
  if (languages.length === 0) return kept;
  if (Object.keys(kept).some((name) => name.toLowerCase() === "accept-language")) {
    warnings.push("location.languages was ignored, because the header Accept-Language is also given.");
    return kept;
  }
  return { ...kept, "Accept-Language": languages.map(weighted).join(",") };
}

function weighted(language: string, rank: number): string {
  const tag = language.replaceAll("_", "-");
  return rank === 0 ? tag : `${tag};q=0.${Math.max(1, 10 - rank)}`;
}
