import { OUTCOMES, SKIP_REASONS } from "@longline/core";
import {
  among,
  boolean,
  either,
  type Fields,
  integer,
  listOf,
  named,
  noted,
  object,
  string,
  time,
} from "./json-schema.ts";

// The parts of answers about batches and crawls that all dialects share.

export const OUTCOME = named("Outcome", among(...OUTCOMES));

export const LABEL_FIELDS: Fields = { customId: either(string, integer), custom: object({}) };

/** Only in a crawl. */
export const PROVENANCE_FIELDS: Fields = {
  crawlDepth: noted(integer, "The links followed from the start URL or a sitemap's entry, which have 0"),
  linkedFrom: noted(string, "The page that linked to it, or the sitemap that listed it"),
};

export const SKIPPED_FIELDS = {
  skipped: named(
    "Skipped",
    noted(
      object(Object.fromEntries(SKIP_REASONS.map((name) => [name, integer]))),
      "The distinct URLs that a crawl left out",
    ),
  ),
  skippedAtLeast: noted(listOf(among(...SKIP_REASONS)), "The reasons whose count is only a floor"),
};

/** What every result's `metadata` may have. Results of an earlier release lack them. */
export const RESULT_FIELDS: Fields = {
  outcome: OUTCOME,
  contentHash: noted(string, "The SHA-256 of the Markdown, in hex"),
  fetchedAt: time,
  ...PROVENANCE_FIELDS,
  ...LABEL_FIELDS,
};

export const METADATA_WITHOUT_DOCUMENT = named(
  "MetadataWithoutDocument",
  object({ sourceURL: string }, { ...RESULT_FIELDS, url: string, statusCode: integer, error: string, code: string }),
);

/** As `jobFactsOf` gives them. */
export const JOB_FACTS: { required: Fields; optional: Fields } = {
  required: {
    outcomes: named("Outcomes", object(Object.fromEntries(OUTCOMES.map((name) => [name, integer])))),
    bytes: noted(integer, "Downloaded, after decompression"),
    cacheHits: integer,
    paused: boolean,
    browserSeconds: { type: "number" },
  },
  optional: {
    name: string,
    metadata: object({}),
    onlyChanged: string,
    gone: integer,
    goneWarning: string,
    ...SKIPPED_FIELDS,
    warning: noted(string, "Such as why a crawl found little or was cut short"),
  },
};
