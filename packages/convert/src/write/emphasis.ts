import { appendText, type Inline, type Line, type Mark, textInline } from "./model.ts";

// CommonMark lets a delimiter open or close only where its neighbours allow, so `**Note:**text` shows its stars.

type Neighbour = "space" | "punctuation" | "letter";

const DELIMITERS = new Map<Mark["kind"], string>([
  ["strong", "**"],
  ["emphasis", "*"],
  ["strike", "~~"],
]);
const LEADING_PUNCTUATION = /^[\p{P}\p{S}\s]+/u;

const delimiterOf = (inline: Inline | undefined) =>
  inline?.kind === "open" || inline?.kind === "close" ? DELIMITERS.get(inline.mark.kind) : undefined;

/** Parsers disagree on whether emoji and other symbols are punctuation, so `unsure` says which is the safer guess. */
function classify(character: string, unsure: Neighbour): Neighbour {
  if (/[a-zA-Z\d]/.test(character)) return "letter";
  if (/\s/.test(character)) return "space";
  if (/[!-~]|\p{P}/u.test(character)) return "punctuation";
  return /[\p{S}\p{Cs}]/u.test(character) ? unsure : "letter";
}

/** Writes the delimiters of one line, each only where it will be read as meant. */
export function placeDelimiters(original: Line): { line: Line; delimiters: (string | undefined)[] } {
  if (!original.some(delimiterOf)) return { line: original, delimiters: [] };
  const line = movePunctuationOut(original);
  const delimiters = line.map(delimiterOf);
  const pairs = pairsOf(line);

  /** The closest token on one side that is written and is not part of the same run of delimiters. */
  function beyond(index: number, step: number, character: string): number {
    let at = index + step;
    while (delimiters[at] === "" || delimiters[at]?.[0] === character) at += step;
    return at;
  }

  function neighbour(index: number, step: number, character: string, unsure: Neighbour): Neighbour {
    const inline = line[beyond(index, step, character)];
    if (!inline) return "space";
    return inline.kind === "text" ? classify(inline.text.at(step > 0 ? 0 : -1) ?? " ", unsure) : "punctuation";
  }

  function flanks(index: number, inward: number, character: string): boolean {
    const inside = neighbour(index, inward, character, "punctuation");
    return (
      inside === "letter" || (inside === "punctuation" && neighbour(index, -inward, character, "letter") !== "letter")
    );
  }

  const runAt = (index: number) => delimiters.slice(beyond(index, -1, "*") + 1, beyond(index, 1, "*")).join("").length;

  let outer = { close: -1, isInLongRun: false };
  for (const [open, close] of pairs) {
    if (delimiters[open] === "~~") continue;
    const isNested = open < outer.close;
    const isOwnRun = delimiters.slice(beyond(open, -1, "*") + 1, open).join("") === "";
    const couldClose = neighbour(open, -1, "*", "letter") !== "space" && isOwnRun;
    const isAmbiguous = runAt(open) > 3 || (isNested && outer.isInLongRun && couldClose) || followsItsOwnKind(open);
    if (isAmbiguous || !flanks(open, 1, "*") || !flanks(close, -1, "*")) delimiters[open] = delimiters[close] = "";
    else if (!isNested) outer = { close, isInLongRun: runAt(open) === 3 };
  }

  function followsItsOwnKind(index: number): boolean {
    let before = index - 1;
    while (delimiters[before] === "") before--;
    return delimiters[before] === delimiters[index];
  }

  for (const [open, close] of pairs) {
    if (delimiters[open] !== "~~" || (flanks(open, 1, "~") && flanks(close, -1, "~") && !followsItsOwnKind(open)))
      continue;
    // Unlike emphasis, a strike-through changes the meaning, so it is never left out.
    delimiters[open] = "<del>";
    delimiters[close] = "</del>";
  }
  return withoutDropped(line, delimiters);
}

function withoutDropped(line: Line, delimiters: (string | undefined)[]) {
  if (!delimiters.includes("")) return { line, delimiters };
  const kept = { line: [] as Line, delimiters: [] as (string | undefined)[] };
  for (let index = 0; index < line.length; index++) {
    const inline = line[index] as Inline;
    if (delimiters[index] === "") continue;
    if (inline.kind === "text" || inline.kind === "code") appendText(kept.line, inline.text, inline.kind);
    else kept.delimiters[kept.line.push(inline) - 1] = delimiters[index];
  }
  return kept;
}

/** The places of each opening delimiter and its closing one, in order of opening. */
function pairsOf(line: Line): [number, number][] {
  const pairs: [number, number][] = [];
  const unclosed: [number, number][] = [];
  for (let index = 0; index < line.length; index++) {
    const inline = line[index] as Inline;
    if (!delimiterOf(inline)) continue;
    const pair = inline.kind === "open" ? ([index, index] as [number, number]) : unclosed.pop();
    if (!pair) continue;
    pair[1] = index;
    if (inline.kind === "open") {
      pairs.push(pair);
      unclosed.push(pair);
    }
  }
  return pairs;
}

/** Turns `**Note:**text` into `**Note**:text`, and likewise at the opening end. */
function movePunctuationOut(original: Line): Line {
  const line = original.slice();
  for (let start = 1; start < line.length; start++) {
    let end = start;
    while (delimiterOf(line[end]) && line[end]?.kind === line[start]?.kind) end++;
    const before = line[start - 1];
    const after = line[end];
    if (end > start && before?.kind === "text" && after?.kind === "text") {
      const cut =
        line[start]?.kind === "open"
          ? cutAfterOpening(before.text, after.text)
          : cutBeforeClosing(before.text, after.text);
      if (cut !== before.text.length) {
        const text = before.text + after.text;
        line[start - 1] = textInline(text.slice(0, cut));
        line[end] = textInline(text.slice(cut));
      }
    }
    start = Math.max(start, end - 1);
  }
  return line;
}

function cutAfterOpening(outside: string, inside: string): number {
  if (classify(outside.slice(-1), "letter") !== "letter") return outside.length;
  const moved = LEADING_PUNCTUATION.exec(inside)?.[0].length ?? 0;
  return outside.length + (moved < inside.length ? moved : 0);
}

function cutBeforeClosing(inside: string, outside: string): number {
  if (classify(outside.charAt(0), "letter") !== "letter") return inside.length;
  let cut = inside.length;
  while (cut > 0 && classify(inside.charAt(cut - 1), "punctuation") !== "letter") cut--;
  return cut || inside.length;
}
