import type { JsonSchema } from "@longline/core";
import { isRecord, mapValues, nestsDeeperThan } from "../values.ts";
import { MAX_SCHEMA_DEPTH } from "./check.ts";

const TYPES = ["string", "number", "integer", "boolean", "object", "array", "null"];
/** Keywords that are also likely names of fields. */
const WORDS = ["title", "description", "format", "pattern", "default", "id", "example", "const"];

/** Turns shorthand such as `{ price: "number", tags: "string[]" }` into JSON Schema, and leaves JSON Schema alone. */
export function normaliseSchema(given: Record<string, unknown>): JsonSchema {
  // `checkSchema` refuses what is too deep.
  if (Object.keys(given).length === 0 || nestsDeeperThan(given, MAX_SCHEMA_DEPTH)) return given;
  return expand(given);
}

function expand(value: unknown): JsonSchema {
  if (Array.isArray(value)) return { type: "array", items: value.length > 0 ? expand(value[0]) : {} };
  if (isRecord(value))
    return isJsonSchema(value) ? value : { type: "object", properties: mapValues(value, expandField) };
  if (typeof value !== "string") return value === null ? {} : { type: typeof value };
  const word = value.trim().toLowerCase();
  if (!isTypeWord(word)) return { description: value };
  if (word.endsWith("[]")) return { type: "array", items: expand(word.slice(0, -2)) };
  return word === "array" ? { type: "array", items: {} } : { type: word };
}

/** Shorthand cannot say that a field must be there, so each may be null. */
function expandField(value: unknown): JsonSchema {
  const schema = expand(value);
  return schema !== value && typeof schema.type === "string" && schema.type !== "null"
    ? { ...schema, type: [schema.type, "null"] }
    : schema;
}

function isTypeWord(value: unknown): boolean {
  return (
    typeof value === "string" &&
    TYPES.includes(
      value
        .trim()
        .toLowerCase()
        .replace(/(\[\]){1,8}$/, ""),
    )
  );
}

function isJsonSchema(node: Record<string, unknown>): boolean {
  const { type, properties, ...rest } = node;
  if (["$schema", "$ref", "$defs", "$id"].some((key) => key in node)) return true;
  if ([node.anyOf, node.oneOf, node.allOf].some((list) => Array.isArray(list) && list.every(isRecord))) return true;
  if (Array.isArray(node.enum) && !node.enum.every(isTypeWord)) return true;
  if (type === "object" && "properties" in node) return true;
  if (type === "array" && isRecord(node.items)) return true;
  // A field that names a type is the mark of shorthand: `{ type: "string", title: "string" }` is two fields.
  if (Object.values(rest).some((value) => isTypeWord(value))) return false;
  // A misspelt type is left for `checkSchema` to name.
  if (isRecord(properties)) return Object.values(properties).every(isRecord);
  if (Array.isArray(type)) return type.length > 1 && type.every(isTypeWord);
  if (type === "object" || type === "array") return true;
  if (typeof type !== "string" || properties !== undefined) return false;
  const isKeyword = ([key, value]: [string, unknown]) =>
    WORDS.includes(key) ||
    /^(min|max|exclusive|multipleOf|x-|\$|examples$|enum$|nullable$)/.test(key) ||
    typeof value === "boolean";
  return TYPES.includes(type) && Object.entries(rest).every(isKeyword);
}
