import type { ChunkOptions } from "@longline/core";
import { z } from "zod";
import { chunkPattern, flag, text, whole } from "../input/fields.ts";
import { LIMITS } from "../input/limits.ts";

const DEFAULT_TOP_K = 5;

const chunkStrategy = z
  .object({
    type: z.enum(["topic", "sentence", "regex"], { error: "must be topic, sentence or regex" }),
    pattern: chunkPattern.optional(),
    // One character can take two code units.
    maxChars: whole(2, LIMITS.chunkChars).optional(),
    overlapChars: whole(0, LIMITS.chunkChars).optional(),
    dedupe: flag.optional(),
  })
  .refine(({ type, pattern }) => type !== "regex" || pattern !== undefined, {
    path: ["pattern"],
    error: "is required when the type is regex",
  })
  .refine(({ maxChars = Infinity, overlapChars = 0 }) => overlapChars < maxChars, {
    path: ["overlapChars"],
    error: "must be less than maxChars",
  });

export const ChunkFields = z
  .object({
    chunkStrategy,
    query: text,
    filterMode: z.enum(["bm25", "cosine"], { error: "must be bm25 or cosine" }),
    topK: whole(1, LIMITS.topK),
  })
  .partial();

export function toChunkOptions(fields: z.output<typeof ChunkFields>, warnings: string[]): ChunkOptions | undefined {
  const query = fields.query?.trim();
  for (const name of ["filterMode", "topK"] as const) {
    if (!query && fields[name] !== undefined) warnings.push(`${name} was ignored, because there is no query.`);
  }
  if (!fields.chunkStrategy && !query) return undefined;

  const { type, pattern, ...sizes } = fields.chunkStrategy ?? { type: "topic" };
  const rank = query ? { query, mode: fields.filterMode ?? "bm25", topK: fields.topK ?? DEFAULT_TOP_K } : undefined;
  if (type === "regex") return { type, pattern: pattern ?? "", ...sizes, rank };
  if (pattern !== undefined) warnings.push(`chunkStrategy.pattern was ignored, because the type is ${type}.`);
  return { type, ...sizes, rank };
}
