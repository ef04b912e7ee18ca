import type { AnswerSource, Citation } from "@longline/core";
import { isRecord } from "../values.ts";

const MAX_CITATIONS = 20;
const MARKER = String.raw`\[\^?\d{1,3}(?: ?[,;–-] ?\d{1,3})*\](?:\(https?:[^\s)]{1,2000}\))?`;
/** Code comes first, so that nothing in it is taken for a marker. */
const CODE_OR_MARKERS = new RegExp(String.raw`\x60{3}.*?(?:\x60{3}|$)|\x60[^\x60\n]*\x60|( ?)((?:${MARKER})+)`, "gs");

interface Cited {
  answer: string;
  citations: Citation[];
  warnings: string[];
}

/** Keeps the citations, in the text and in the model's own list, that name one of `sources`. */
export function checkCitations(given: string, listed: unknown[], sources: AnswerSource[]): Cited {
  const text = respelt(given);
  const kept = new Map<string, Citation>();
  const invented = new Set<string>();
  const surplus = new Set<string>();

  function cite(reference: unknown): number[] {
    const named = resolve(reference, sources);
    // The same page may be among the results twice.
    const source = named && sources.find(({ url }) => url === named.url);
    if (!source) invented.add(JSON.stringify(reference));
    else if (kept.size >= MAX_CITATIONS && !kept.has(source.url)) surplus.add(source.url);
    else {
      kept.set(source.url, { url: source.url, title: source.title, position: source.position });
      return [source.position];
    }
    return [];
  }

  const answer = text.replace(CODE_OR_MARKERS, (whole, space: string, markers: string | undefined, at: number) => {
    if (!markers) return whole;
    const numbers = numbersIn(markers);
    const after = text.slice(at + whole.length, at + whole.length + 2);
    if (!space && isSubscript(text.slice(Math.max(0, at - 40), at), numbers, after)) return whole;
    const positions = [...new Set(numbers.flatMap(cite))];
    return positions.length > 0 ? space + positions.map((position) => `[${position}]`).join("") : "";
  });
  for (const reference of listed) cite(reference);

  const warnings = [];
  if (invented.size > 0) warnings.push(`Citations that name no source were dropped (${invented.size}).`);
  if (surplus.size > 0) warnings.push(`Only the first ${MAX_CITATIONS} citations are kept.`);
  if (kept.size === 0) warnings.push("The answer cites no source.");
  return { answer: answer.trim(), citations: [...kept.values()], warnings };
}

/** Models also write `[Source 1]`, `(Sources 1, 2)` and `【1†source】`. */
function respelt(text: string): string {
  const marker = (_: string, inside: string) => ` [${inside.match(/\d+/g)?.join(", ")}]`;
  return text
    .replace(/ ?[[(]sources? ?#?(\d{1,3}(?:(?:,| and|;) (?:source )?\d{1,3}){0,20})[\])]/gi, marker)
    .replace(/ ?【(\d{1,3})(?:†[^】]{0,100})?】/g, marker);
}

function numbersIn(markers: string): number[] {
  return [...markers.replace(/\([^)]*\)/g, "").matchAll(/(\d+)(?: ?[–-] ?(\d+))?/g)].flatMap(([, from, to]) =>
    Array.from({ length: Math.max(1, Number(to ?? from) - Number(from) + 1) }, (_, step) => Number(from) + step),
  );
}

/** `a[0]` and `row_ids[2] = 1` are code. `in Paris[2].` is a citation. */
function isSubscript(before: string, numbers: number[], after: string): boolean {
  if (!/[\w\])]$/.test(before)) return false;
  const endsWord = /(?:^|[\s(])(?:\p{L}\p{Ll}{3,}|\p{Lu}{2,}|[$€£]?[\d.,]+)\)?$/u.test(before);
  return numbers.includes(0) || !endsWord || !/^(?:[.,;:!?](?:\s|$)|\n|$)/.test(after);
}

function resolve(reference: unknown, sources: AnswerSource[]): AnswerSource | undefined {
  if (isRecord(reference)) {
    const named = [reference.source_id, reference.position, reference.id, reference.url].find((one) => one != null);
    return isRecord(named) ? undefined : resolve(named, sources);
  }
  if (typeof reference !== "string" && typeof reference !== "number") return undefined;
  const position = Number(/^\[?(?:source[ _-]?)?(\d+)\]?$/i.exec(String(reference))?.[1]);
  return sources.find((source) => source.position === position || source.url === reference);
}
