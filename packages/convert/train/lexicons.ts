import { WRAPPER_SHARE } from "../src/main/box-context.ts";
import { forEachName, otherNamesOf } from "../src/main/names.ts";
import { Sums } from "../src/main/sums.ts";
import { forEachToken } from "../src/main/tokens.ts";
import type { Evidence, Example } from "./types.ts";

// A token must be common to many sites, so that nothing learnt is about one of them.
const FEWEST_SITES = { names: 8, words: 15 };
const PRIOR_SITES = 6;
const WEAKEST_SCORE = 0.03;
const LONGEST_BLOCK_WORDS = 40;

function note(evidence: Evidence, token: string, label: number, weight: number): void {
  if (token.length < 2) return;
  const seen = evidence.get(token) ?? { sum: 0, weight: 0 };
  evidence.set(token, { sum: seen.sum + label * weight, weight: seen.weight + weight });
}

export function evidenceOf({ outline: { blocks, boxes }, labels }: Pick<Example, "outline" | "labels">) {
  const evidence = { names: new Map() as Evidence, words: new Map() as Evidence };
  const words = new Sums(blocks, (block) => block.words);
  const prose = new Sums(blocks, (block) => block.prose);
  const content = new Sums(blocks, (block) => block.words * (labels[block.index] ?? 0));
  for (const box of boxes) {
    if (!box.element || words.of(box) === 0 || prose.share(box) > WRAPPER_SHARE) continue;
    const names = `${box.element.attribs.class ?? ""} ${otherNamesOf(box.element)}`;
    forEachName(names, (_, start, end) => {
      note(evidence.names, names.slice(start, end).toLowerCase(), content.of(box) / words.of(box), words.of(box));
    });
  }
  for (const block of blocks) {
    if (block.words === 0 || block.words > LONGEST_BLOCK_WORDS) continue;
    forEachToken(block.opening, (_, start, end) => {
      note(evidence.words, block.opening.slice(start, end).toLowerCase(), labels[block.index] ?? 0, 1);
    });
  }
  return evidence;
}

/** Scores each common token by how much more often than usual it stands on main content. A site has one vote. */
export function learnLexicon(examples: Example[], kind: "names" | "words"): Record<string, number> {
  const tokens = new Map<string, { sum: number; votes: number; sites: Set<string> }>();
  let sum = 0;
  let votes = 0;
  for (const [site, pages] of Map.groupBy(examples, (example) => example.site)) {
    for (const [token, seen] of pages.flatMap((page) => [...page.evidence[kind]])) {
      const tally = tokens.get(token) ?? { sum: 0, votes: 0, sites: new Set() };
      tokens.set(token, tally);
      tally.sites.add(site);
      tally.sum += seen.sum / seen.weight / pages.length;
      tally.votes += 1 / pages.length;
      sum += seen.sum / seen.weight / pages.length;
      votes += 1 / pages.length;
    }
  }
  const scores = [...tokens]
    .filter(([, tally]) => tally.sites.size >= FEWEST_SITES[kind])
    .map(([token, tally]) => [token, (tally.sum - (tally.votes * sum) / votes) / (tally.votes + PRIOR_SITES)] as const)
    .filter(([, score]) => Math.abs(score) >= WEAKEST_SCORE)
    .sort(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(scores.map(([token, score]) => [token, Number(score.toFixed(2))]));
}
