import { type Label, problemWithCustomId, problemWithMetadata } from "@longline/core";
import { z } from "zod";
import { either, integer, object, string } from "../http/json-schema.ts";
import { invalidInput } from "./invalid-input.ts";
import { parseJsonText, UnparsedEntry } from "./json-text.ts";
import { LIMITS } from "./limits.ts";
import { foldSpelling, isObject } from "./parse-input.ts";

const FIELDS = new Map((["url", "customId", "metadata"] as const).map((name) => [foldSpelling(name), name]));

/** A batch's `urls`. Its entries are checked one at a time by `readEntry`, as there may be very many. */
export const entryList = z.array(
  z.unknown().meta({
    component: "UrlEntry",
    shorthand: string,
    ...object(
      { url: string },
      { customId: either({ ...string, maxLength: LIMITS.customIdChars }, integer), metadata: { type: "object" } },
    ),
    additionalProperties: false,
  }),
);

/**
 * The URL and the label of `urls[index]`. `url` is still to be checked. A fault in the label refuses the whole request,
 * whatever `ignoreInvalidURLs` says: results that lack their ids are of no use.
 */
export function readEntry(entry: unknown, index: number): { url: unknown; label?: Label } {
  const given = entry instanceof UnparsedEntry ? parseJsonText(entry.text, `urls.${index}`) : entry;
  if (!isObject(given)) return { url: given };
  const refusal = (key: string, message: string) => invalidInput([{ path: ["urls", index, key], message }]);

  const fields: { url?: unknown; customId?: unknown; metadata?: unknown } = {};
  let unknownKey: string | undefined;
  for (const [key, value] of Object.entries(given)) {
    if (value === null || value === "") continue;
    const name = FIELDS.get(foldSpelling(key));
    if (!name) unknownKey ??= key;
    else if (name in fields) throw refusal(key, `repeats ${name}`);
    else fields[name] = value;
  }
  const { url, customId, metadata } = fields;
  if (typeof url !== "string") return { url: given };
  if (unknownKey !== undefined) {
    throw refusal(unknownKey, "is not a field of an entry. Send an id as customId, and other data inside metadata");
  }

  const idProblem = customId !== undefined && problemWithCustomId(customId);
  if (idProblem) throw refusal("customId", idProblem);
  const metadataProblem = metadata !== undefined && problemWithMetadata(metadata);
  if (metadataProblem) throw refusal("metadata", metadataProblem);
  if (customId === undefined && metadata === undefined) return { url };
  const label = { ...(customId !== undefined && { customId }), ...(metadata !== undefined && { custom: metadata }) };
  return { url, label: label as Label };
}
