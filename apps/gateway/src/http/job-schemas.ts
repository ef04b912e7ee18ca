import { OUTCOMES } from "@longline/core";
import { among, boolean, either, type Fields, integer, named, noted, object, string, time } from "./json-schema.ts";

// The parts of answers about batches and crawls that all dialects share.

export const OUTCOME = named("Outcome", among(...OUTCOMES));

export const LABEL_FIELDS: Fields = { customId: either(string, integer), custom: object({}) };

/** What every result's `metadata` may have. Results of an earlier release lack them. */
export const RESULT_FIELDS: Fields = {
  outcome: OUTCOME,
  contentHash: noted(string, "The SHA-256 of the Markdown, in hex"),
  fetchedAt: time,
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
  optional: { name: string, metadata: object({}), onlyChanged: string, gone: integer, goneWarning: string },
};
