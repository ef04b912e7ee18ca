import type { Chunk, ChunkOptions } from "@longline/core";
import { countTerms } from "./terms.ts";

type Terms = Map<string, number>;
type Scorer = (query: Terms, all: Terms[], rarity: (term: string) => number) => (chunk: Terms) => number;

// BM25's usual constants: how soon repeats stop counting, and how much length is held against a chunk.
const K1 = 1.2;
const B = 0.75;

function sum(terms: Terms, valueFor: (term: string, count: number) => number): number {
  let total = 0;
  for (const [term, count] of terms) total += valueFor(term, count);
  return total;
}

const lengthOf = (terms: Terms) => sum(terms, (_, count) => count);

const bm25: Scorer = (query, all, rarity) => {
  const meanLength = all.reduce((total, terms) => total + lengthOf(terms), 0) / all.length;
  return (chunk) => {
    const damping = K1 * (1 - B + (B * lengthOf(chunk)) / meanLength);
    return sum(chunk, (term, count) => (query.has(term) ? (rarity(term) * count * (K1 + 1)) / (count + damping) : 0));
  };
};

/** The cosine between TF-IDF vectors. */
const cosine: Scorer = (query, _all, rarity) => {
  const weight = (term: string, count = 0) => (count === 0 ? 0 : (1 + Math.log(count)) * rarity(term));
  const norm = (terms: Terms) => Math.sqrt(sum(terms, (term, count) => weight(term, count) ** 2));
  const queryNorm = norm(query);
  return (chunk) => {
    const product = sum(chunk, (term, count) => weight(term, count) * weight(term, query.get(term)));
    return product === 0 ? 0 : Math.min(product / (queryNorm * norm(chunk)), 1);
  };
};

/** The best chunks, best first. Equal ones stay in the page's order. */
export function rankChunks(chunks: Chunk[], { query, mode, topK }: NonNullable<ChunkOptions["rank"]>): Chunk[] {
  const counted = chunks.map((chunk) => ({ chunk, terms: countTerms(chunk.content) }));
  const all = counted.map(({ terms }) => terms);
  const holders = new Map<string, number>();
  for (const terms of all) for (const term of terms.keys()) holders.set(term, (holders.get(term) ?? 0) + 1);
  const rarity = (term: string) => Math.log((all.length + 1) / ((holders.get(term) ?? 0) + 0.5));

  const score = { bm25, cosine }[mode](countTerms(query), all, rarity);
  return counted
    .map(({ chunk, terms }) => ({ ...chunk, score: score(terms) }))
    .sort((a, b) => b.score - a.score)
    .slice(0, topK);
}
