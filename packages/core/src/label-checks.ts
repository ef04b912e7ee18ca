import { cleanText } from "./text.ts";

export const MAX_CUSTOM_ID_CHARS = 512;
export const MAX_METADATA_BYTES = 16 * 1024;
const MAX_METADATA_DEPTH = 64;

const UNSTORABLE = "must not hold a NUL or a lone surrogate";

/** Why a value cannot be a URL's `customId`. */
export function problemWithCustomId(id: unknown): string | undefined {
  if (typeof id === "number") {
    if (Number.isSafeInteger(id)) return undefined;
    return `must be a string, as a number is kept exactly only if it is whole and within ±${Number.MAX_SAFE_INTEGER}`;
  }
  if (typeof id !== "string") return "must be a string or a whole number";
  if (id.length > MAX_CUSTOM_ID_CHARS) return `must have at most ${MAX_CUSTOM_ID_CHARS} characters`;
  return id === cleanText(id) ? undefined : UNSTORABLE;
}

/** Why a JSON value cannot be the caller's `metadata`, which must come back as it was given. */
export function problemWithMetadata(metadata: unknown): string | undefined {
  if (typeof metadata !== "object" || metadata === null || Array.isArray(metadata)) return "must be an object";
  const problem = problemWithin(metadata, 0);
  if (problem || Buffer.byteLength(JSON.stringify(metadata)) <= MAX_METADATA_BYTES) return problem;
  return `must have at most ${MAX_METADATA_BYTES} bytes as JSON`;
}

function problemWithin(value: unknown, depth: number): string | undefined {
  if (typeof value === "string") return value === cleanText(value) ? undefined : UNSTORABLE;
  if (typeof value === "number") {
    // From 1e21, a number is written with an exponent, and nobody takes it for an exact id.
    const size = Math.abs(value);
    const isChanged = size > Number.MAX_SAFE_INTEGER && (size < 1e21 || size === Infinity);
    return isChanged ? "holds a number too large to be kept exactly; send it as a string" : undefined;
  }
  if (typeof value !== "object" || value === null) return undefined;
  if (depth >= MAX_METADATA_DEPTH) return `is nested deeper than ${MAX_METADATA_DEPTH} levels`;
  for (const [key, inner] of Object.entries(value)) {
    const problem = problemWithin(key, depth) ?? problemWithin(inner, depth + 1);
    if (problem) return problem;
  }
  return undefined;
}
