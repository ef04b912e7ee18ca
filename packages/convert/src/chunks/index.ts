import type { Chunk, ChunkOptions } from "@longline/core";
import { LonglineError } from "@longline/core/light";
import { fit } from "./fit.ts";
import { isSpaceAt, type Range, splitsPair, trim } from "./range.ts";
import { rankChunks } from "./rank.ts";
import { splitAt, topicsOf } from "./sections.ts";

const SENTENCE_CHUNK_CHARS = 1_000;
// Small chunks with a large overlap would multiply a page many times over.
const MAX_CHUNKS = 100_000;
const MAX_TOTAL_CHARS = 64_000_000;

/** Splits Markdown into chunks, each of which is a part of it, unchanged. */
export function chunkMarkdown(markdown: string, options: ChunkOptions): Chunk[] {
  const seen = new Set<string>();
  const chunks: Chunk[] = [];
  let totalChars = 0;
  for (const { from, start, end } of piecesOf(markdown, options)) {
    if (options.dedupe) {
      // The overlap is left out, as it differs with what came before.
      const wording = markdown.slice(start, end).toLowerCase().replace(/\s+/g, " ");
      if (seen.has(wording)) continue;
      seen.add(wording);
    }
    totalChars += end - from;
    if (chunks.length === MAX_CHUNKS || totalChars > MAX_TOTAL_CHARS) throw tooMany();
    chunks.push({ content: markdown.slice(from, end), index: chunks.length });
  }
  return options.rank ? rankChunks(chunks, options.rank) : chunks;
}

/** Each chunk's own text, and where its overlap starts. */
function* piecesOf(text: string, options: ChunkOptions): Generator<Range & { from: number }> {
  const { overlapChars = 0 } = options;
  const bySentence = options.type === "sentence";
  const maxChars = options.maxChars ?? (bySentence ? SENTENCE_CHUNK_CHARS + overlapChars : Infinity);
  let last: Range | undefined;
  for (const section of sectionsOf(text, options)) {
    for (const piece of fit(text, section, Math.max(maxChars - overlapChars, 1), bySentence)) {
      const earliest = Math.max(piece.start - overlapChars, piece.end - maxChars);
      yield { ...piece, from: (last && overlapStart(text, last, earliest)) ?? piece.start };
      last = piece;
    }
  }
}

function sectionsOf(text: string, options: ChunkOptions): Iterable<Range> {
  if (options.type === "regex") return splitAt(text, options.pattern);
  return options.type === "topic" ? topicsOf(text) : [{ start: 0, end: text.length }];
}

/** The first whole word of `last` from `earliest` on or, where there are no spaces, the first whole character. */
function overlapStart(text: string, last: Range, earliest: number): number | undefined {
  if (earliest <= last.start) return last.start;
  let word = earliest;
  while (word < last.end && !isSpaceAt(text, word - 1)) word += 1;
  const character = splitsPair(text, earliest) ? earliest + 1 : earliest;
  const { start, end } = trim(text, { start: word < last.end ? word : character, end: last.end });
  return start < end ? start : undefined;
}

const tooMany = () =>
  new LonglineError(
    "extraction_failed",
    `The page gives more than ${MAX_CHUNKS} chunks or ${MAX_TOTAL_CHARS} characters of them. Ask for larger chunks or less overlap.`,
  );
