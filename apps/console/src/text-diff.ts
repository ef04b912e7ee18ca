import { actionButton, save } from "./actions.ts";
import { type Child, h } from "./dom.ts";
import { count, fileNameOf, number } from "./format.ts";
import { aside } from "./parts.ts";

// A view holds many diffs, and each may have half a million characters.
const MAX_LINES = 200;
const MAX_CHARS = 30_000;

/** Highlights what is left of `line` after the words that it shares with `other` at the start and at the end. */
function marked(line: string, other: string | undefined): Child {
  if (other === undefined) return line;
  const [words, others] = [line.split(/(\s+)/), other.split(/(\s+)/)];
  const shorter = Math.min(words.length, others.length);
  let [start, end] = [0, 0];
  while (start < shorter && words[start] === others[start]) start++;
  while (end < shorter - start && words.at(-1 - end) === others.at(-1 - end)) end++;
  const middle = words.slice(start, words.length - end).join("");
  if (start + end === 0 || middle === "") return line;
  return [words.slice(0, start).join(""), h("mark", {}, middle), words.slice(words.length - end).join("")];
}

/** Where n lines were replaced by n others, pairs them up: from a line's index to its counterpart's text. */
function counterpartsOf(lines: string[]): Map<number, string | undefined> {
  const counterparts = new Map<number, string | undefined>();
  const signs = lines.map((line) => line[0] ?? " ").join("");
  for (const { index, 1: removed = "", 2: added = "" } of signs.matchAll(/(-+)(\+*)/g)) {
    if (removed.length !== added.length) continue;
    for (let old = index; old < index + removed.length; old++) {
      counterparts.set(old, lines[old + removed.length]?.slice(1));
      counterparts.set(old + removed.length, lines[old]?.slice(1));
    }
  }
  return counterparts;
}

function rowOf(line: string, counterpart: string | undefined): Child {
  if (line.startsWith("@@")) return h("div", { class: "hunk" }, `From line ${/\+(\d+)/.exec(line)?.[1] ?? 1}`);
  const tag = line.startsWith("+") ? "ins" : line.startsWith("-") ? "del" : "div";
  const sign = h("span", { class: "sign" }, line.slice(0, 1));
  return h(tag, { class: "line" }, sign, h("span", { dir: "auto" }, marked(line.slice(1), counterpart)));
}

/** A unified diff. Each line keeps its sign, so that colour is never the only cue. */
export function textDiff(text: string, url: string): Child {
  const body = text.slice(Math.max(0, text.indexOf("@@"))).replace(/\n$/, "");
  const all = body.split("\n");
  const shown = body.slice(0, MAX_CHARS).split("\n").slice(0, MAX_LINES);
  const isCut = all.length > MAX_LINES || body.length > MAX_CHARS;
  const counterparts = counterpartsOf(shown);
  const signed = (sign: string) => all.filter((line) => line.startsWith(sign)).length;
  const totals = `${count(signed("+"), "line")} added, ${number(signed("-"))} removed.`;

  return h(
    "figure",
    { class: "diff" },
    h(
      "figcaption",
      { class: "row spread" },
      aside(totals, isCut && " Only the start is shown here."),
      actionButton("Download .diff", async () => save(`${fileNameOf(url)}.diff`, new Blob([text]))),
    ),
    shown.map((line, index) => rowOf(line, counterparts.get(index))),
  );
}
