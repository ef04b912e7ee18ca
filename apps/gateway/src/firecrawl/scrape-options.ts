import { isConnectionHeader, type ScrapeOptions } from "@longline/core";
import { z } from "zod";
import { flag, headers, languageTag, list, whole } from "../input/fields.ts";
import { LIMITS } from "../input/limits.ts";
import { firstGiven } from "../input/parse-input.ts";
import { ExtractFields, toExtractOptions } from "./extract-options.ts";
import { UNBUILT_FIELDS } from "./unbuilt-options.ts";
import type { Version } from "./versions.ts";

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

export const ScrapeFields = z.object({ ...ExtractFields.shape, ...LoadFields.shape });

type Fields = z.output<typeof ScrapeFields>;

export function toScrapeOptions(fields: Fields, { defaults }: Version, warnings: string[]): ScrapeOptions {
  const { timeout, deadlineMs } = fields;
  return {
    ...toExtractOptions(fields, warnings),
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
