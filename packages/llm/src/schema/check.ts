import { messageOf } from "@longline/core";
import { isRecord, nestsDeeperThan, shorten } from "../values.ts";
import { compileSchema } from "./compile.ts";

export const MAX_SCHEMA_DEPTH = 64;
const MAX_SCHEMA_CHARS = 100_000;

/** Why the schema cannot be used, or null. */
export function checkSchema(schema: unknown): string | null {
  if (!isRecord(schema)) return "A schema must be a JSON object.";
  if (nestsDeeperThan(schema, MAX_SCHEMA_DEPTH)) return `The schema nests more than ${MAX_SCHEMA_DEPTH} levels deep.`;
  if (JSON.stringify(schema).length > MAX_SCHEMA_CHARS)
    return `The schema is longer than ${MAX_SCHEMA_CHARS} characters.`;
  try {
    // References that go round in a circle compile, and only fail when run.
    compileSchema(schema)({});
    return null;
  } catch (error) {
    return shorten(messageOf(error), 400);
  }
}
