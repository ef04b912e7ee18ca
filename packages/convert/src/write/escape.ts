/** Which characters could pair up with another in the same paragraph. A lone one needs no backslash. */
export interface Hazards {
  star: boolean;
  underscore: boolean;
  tilde: boolean;
  backtick: boolean;
  angle: boolean;
}

/** Where a piece of text stands. `before` and `after` are the syntax that touches it, or empty at the line's end. */
interface Place {
  before: string;
  after: string;
  inLabel: boolean;
  inCell: boolean;
}

export const SPECIAL = /[\\*_~`[\]<&|]|!$/;
const SPECIAL_RUNS = /\*+|_+|~+|[\\`[\]<&|]|!$/g;
const PUNCTUATION = /[!-/:-@[-`{-~]/;
const WORD_CHARACTER = /[\p{L}\p{N}]/u;
const ENTITY = /&(?:#\d{1,7}|#[xX][\da-fA-F]{1,6}|[a-zA-Z][a-zA-Z\d]{1,31});/y;
const TAG_OR_ADDRESS = /<(?:[a-zA-Z/!?]|[^\s<>@]*(?:@|$))/y;
const BARE_URL = /(https?(?=:\/\/)|www(?=\.))([^\s<]*)/gi;

/** Whether one run of a delimiter could open and a later one close. */
function hasPair(text: string, runs: RegExp): boolean {
  let canOpen = false;
  for (const { 0: run, index } of text.matchAll(runs)) {
    const before = text[index - 1] ?? " ";
    const after = text[index + run.length] ?? " ";
    if (run[0] === "_" && WORD_CHARACTER.test(before) && WORD_CHARACTER.test(after)) continue;
    if (canOpen && !/\s/.test(before)) return true;
    canOpen ||= !/\s/.test(after);
  }
  return false;
}

/** `draft` is a whole paragraph as it would be written with no escapes. */
export function hazardsOf(draft: string): Hazards {
  return {
    star: draft.includes("*") && hasPair(draft, /\*+/g),
    underscore: draft.includes("_") && hasPair(draft, /_+/g),
    tilde: draft.includes("~") && hasPair(draft, /~+/g),
    backtick: draft.indexOf("`") !== draft.lastIndexOf("`"),
    angle: draft.includes(">"),
  };
}

function isBalanced(text: string, open: string, close: string, deepest: number): boolean {
  let depth = 0;
  for (const character of text) {
    if (character === open) depth++;
    else if (character === close) depth--;
    if (depth < 0 || depth > deepest) return false;
  }
  return depth === 0;
}

function matchesAt(pattern: RegExp, text: string, index: number): boolean {
  pattern.lastIndex = index;
  return pattern.test(text);
}

/** Escapes only what would be misread. */
export function escapeText(text: string, hazards: Hazards, place: Place): string {
  const breaksLabel = place.inLabel && (!isBalanced(text, "[", "]", 8) || text.includes("]("));
  return text.replace(SPECIAL_RUNS, (run: string, index: number) => {
    const before = text[index - 1] ?? (place.before.at(-1) || " ");
    const after = text[index + run.length] ?? (place.after[0] || " ");
    const standsApart = before === " " && after === " ";
    let isMisread: boolean;
    switch (run[0]) {
      case "*":
        isMisread = (hazards.star && !standsApart) || before === "*" || after === "*";
        break;
      case "~":
        isMisread = (hazards.tilde && !standsApart) || before === "~" || after === "~";
        break;
      case "_":
        isMisread = hazards.underscore && !standsApart && !(WORD_CHARACTER.test(before) && WORD_CHARACTER.test(after));
        break;
      case "`":
        isMisread = hazards.backtick;
        break;
      case "\\":
        isMisread = PUNCTUATION.test(after);
        break;
      case "[":
        isMisread = breaksLabel;
        break;
      case "]":
        isMisread = breaksLabel || after === "(";
        break;
      case "<":
        isMisread = hazards.angle && after !== " " && matchesAt(TAG_OR_ADDRESS, text, index);
        break;
      case "&":
        isMisread = matchesAt(ENTITY, text, index);
        break;
      case "|":
        isMisread = place.inCell;
        break;
      default:
        isMisread = after === "[";
    }
    return isMisread ? `\\${run[0]}`.repeat(run.length) : run;
  });
}

/** GFM links a bare URL up to the next space, and would take in any backslash or syntax on the way. */
export function guardBareUrls(escaped: string, endsCleanly: boolean): string {
  return escaped.replace(BARE_URL, (url: string, start: string, rest: string, index: number) => {
    const runsOn = index + url.length === escaped.length && !endsCleanly;
    return runsOn || rest.includes("\\") ? `${start}\\${rest.replace(/(https?(?=:\/\/)|www(?=\.))/gi, "$1\\")}` : url;
  });
}

const BLOCK_START = /^(?:#{1,6}(?: |$)|>|[-+*](?: |$)|```|~~~|<[a-zA-Z/!?]|\[(?:[^\]\\]|\\.)*\]:|\[[ xX]\](?: |$))/;
const RULE = /^(?:(?:- ?){2,}|(?:\* ?){2,}|(?:_ ?){3,})$/;
const UNDERLINE = /^(?:=+|[|: ]*-[-|: ]*)$/;

/** Keeps a line that starts with text from being read as the start of a block. */
export function escapeLineStart(line: string, isFirst: boolean): string {
  const first = line.charCodeAt(0);
  if (first > 126 || (first >= 97 && first <= 122) || (first >= 65 && first <= 90)) return line;
  // Only a list that starts at 1 can interrupt a paragraph.
  const number = (isFirst ? /^\d{1,9}(?=[.)](?: |$))/ : /^0{0,8}1(?=[.)] )/).exec(line)?.[0];
  if (number) return `${number}\\${line.slice(number.length)}`;
  if (!BLOCK_START.test(line) && !RULE.test(line) && (isFirst || !UNDERLINE.test(line))) return line;
  // Escaping only the first of a run would leave a shorter run, free to pair with another.
  return line.replace(/^(?:\*+|_+|~+|`+|.)/, (run) => `\\${run[0]}`.repeat(run.length));
}

export function escapeDestination(url: string): string {
  if (!/[\s<>`|\\()&]/.test(url)) return url;
  const escaped = url.replace(/[\s<>`|]/g, encodeURIComponent).replace(/\\|&(?=#?\w+;)/g, "\\$&");
  return isBalanced(escaped, "(", ")", 3) ? escaped : escaped.replace(/[()]/g, "\\$&");
}

function backtickRuns(code: string): number[] {
  return code.includes("`") ? (code.match(/`+/g) ?? []).map((run) => run.length) : [];
}

export function codeSpan(code: string): string {
  if (!code.includes("`")) return `\`${code}\``;
  const taken = new Set(backtickRuns(code));
  let length = 1;
  while (taken.has(length)) length++;
  const ticks = "`".repeat(length);
  const padding = code.startsWith("`") || code.endsWith("`") ? " " : "";
  return ticks + padding + code + padding + ticks;
}

export function fenceFor(code: string): string {
  return "`".repeat(backtickRuns(code).reduce((longest, length) => Math.max(longest, length), 2) + 1);
}
