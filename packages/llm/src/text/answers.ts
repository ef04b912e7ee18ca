import { nestsDeeperThan, parseJson } from "../values.ts";

const MAX_DEPTH = 100;

/** Reasoning models on local servers put their thoughts first. Some templates hold the opening tag themselves. */
export function withoutThoughts(text: string): string {
  const trimmed = text.trim();
  if (/^<think(ing)?>/.test(trimmed)) return trimmed.replace(/^.*?(<\/think(ing)?>|$)/s, "").trim();
  return trimmed.includes("<think>") ? trimmed : trimmed.replace(/^.*?\n<\/think>\n/s, "").trim();
}

/** What is inside a code fence that wraps the whole answer. */
export function unfenced(text: string): string {
  return /^```[a-z]*\n(.*)\n```$/is.exec(text)?.[1] ?? text;
}

/** The JSON in an answer, whatever is around it. Undefined when there is none, and never a piece of one that is broken. */
export function findJson(answer: string): unknown {
  const text = unfenced(withoutThoughts(answer));
  const whole = parseJson(text);
  const value = whole === undefined ? parseJson(longestSpan(text)) : whole;
  return nestsDeeperThan(value, MAX_DEPTH) ? undefined : value;
}

/** From an opening bracket to the one that closes it or, failing that, to the end. */
function longestSpan(text: string): string {
  const opening = /\{|\[(?=\s*(?:[[\]{"\d-]|true|false|null))/g;
  let longest = "";
  for (let match = opening.exec(text); match; match = opening.exec(text)) {
    opening.lastIndex = endOfSpan(text, match.index);
    if (opening.lastIndex - match.index > longest.length) longest = text.slice(match.index, opening.lastIndex);
  }
  return longest;
}

function endOfSpan(text: string, start: number): number {
  let depth = 0;
  let isInString = false;
  for (let at = start; at < text.length; at++) {
    const char = text[at];
    if (char === '"') isInString = !isInString;
    else if (isInString) at += char === "\\" ? 1 : 0;
    else if (char === "{" || char === "[") depth++;
    else if ((char === "}" || char === "]") && --depth === 0) return at + 1;
  }
  return text.length;
}
