import { parseLink } from "@longline/core/light";
import { decodeHTMLStrict } from "entities/decode";

const PROSE_TYPE = /^$|^text\/(plain|(x-)?(markdown|md|mdx|rst))$|^application\/(octet-stream|(x-)?markdown)$/;
const MARKDOWN_NAME = /\.(md|mdx|markdown)$|\/llms[\w-]*\.txt$/i;
const NAME_OF_NO_FORMAT = /(\.txt|\/[^./]*)$/i;
const JSON_START = /^\s*(\{\s*"|\[\s*["{])/;

const FENCE = /^[\s>]*(?:(?:[-*+]|\d+[.)])\s+)?(`{3,}(?!.*`)|~{3,})/;
const LIST_ITEM = /^\s*([-*+]|\d+[.)])\s/;
const DEFINITION = /^[ >]{0,3}\[(?!\^)([^\]]{1,999})\]:\s*(<[^<>]*>|\S+)(\s+["'(].*)?\s*$/;
// Each repeat has a bound, so that the time stays linear in the text.
const TOKEN = new RegExp(
  [
    /\\./,
    /(?<!`)(?<ticks>`{1,64})(?!`).{1,2000}?(?<!`)\k<ticks>(?!`)/,
    /<!--.{0,500}?-->/,
    /<(?<auto>https?:\/\/[^\s<>]{1,8192})>/,
    /<a\s[^<>]{0,500}?\bhref\s?=\s?["'](?<href>[^"'<>]{1,8192})["']/,
    /\bsrc(?:set)?=["'][^"']{0,8192}/,
    /(?<open>!?\[)/,
    /\]\(\s{0,9}(?<target><[^<>\n]{0,8192}>|(?:[^\s()\\]|\\.|\([^\s()]{0,500}\)){0,8192})(?:\s{1,9}(?:"[^"]{0,999}"|'[^']{0,999}'|\([^()]{0,999}\)))?\s{0,9}\)/,
    /\]\[(?<label>[^[\]]{1,999})\]|\]/,
    /\b(?<bare>https?:\/\/[^\s<>"`[\]|]{1,8192})/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gsi",
);

/** The distinct links of a Markdown or text file, in order. Data, such as JSON or a script, has none. */
export function readTextLinks(text: string, url: string, mediaType: string): string[] {
  const opening = text.slice(0, 200);
  if (!PROSE_TYPE.test(mediaType) || JSON_START.test(opening)) return [];
  const path = URL.parse(url)?.pathname ?? "";
  const isMarkdown =
    /markdown|md/.test(mediaType) ||
    MARKDOWN_NAME.test(path) ||
    (NAME_OF_NO_FORMAT.test(path) && /^\s*(#{1,3} |---\s|[-*] \[)/.test(opening));

  const links = new Set<string>();
  for (const target of new Set(targetsIn(text, isMarkdown))) {
    // In source code, `handlers[0](event)` only looks like a relative link.
    const link = /^(#(?![/!].)|$)/.test(target) ? null : parseLink(target, isMarkdown ? url : undefined);
    if (link) links.add(link.href);
  }
  return [...links];
}

function targetsIn(text: string, isMarkdown: boolean): string[] {
  const targets: string[] = [];
  const definitions = new Map<string, string>();
  const labelsOfImages = new Set<string>();
  for (const paragraph of paragraphsOf(text, isMarkdown, definitions)) {
    const brackets: { isImage: boolean; targetsBefore: number }[] = [];
    for (const { 0: token, groups = {} } of paragraph.matchAll(TOKEN)) {
      const { auto, href, open, target, label, bare } = groups;
      if (open) brackets.push({ isImage: open === "![", targetsBefore: targets.length });
      else if (auto || bare) targets.push(auto ?? withoutPunctuation(bare ?? ""));
      else if (href) targets.push(decodeHTMLStrict(href));
      else if (token.startsWith("]")) {
        const opened = brackets.pop();
        if (opened?.isImage && label) labelsOfImages.add(label.toLowerCase());
        if (!opened || target === undefined) continue;
        // A URL in a link's text is not a link of its own.
        targets.length = opened.targetsBefore;
        if (!opened.isImage) targets.push(unescaped(target));
      }
    }
  }
  for (const [label, target] of definitions) if (!labelsOfImages.has(label)) targets.push(unescaped(target));
  return targets;
}

/** The runs of lines that are not code. Definitions of references are put into `definitions` instead. */
function* paragraphsOf(text: string, isMarkdown: boolean, definitions: Map<string, string>): Generator<string> {
  let lines: string[] = [];
  let fence: string | undefined;
  let isInList = false;
  for (const [, line = ""] of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    const marks = isMarkdown ? FENCE.exec(line.slice(0, 200))?.[1] : undefined;
    if (fence) {
      if (marks?.startsWith(fence) && line.trimEnd().endsWith(marks)) fence = undefined;
      continue;
    }
    fence = marks;
    if (fence || !line.trim()) {
      if (lines.length > 0) yield lines.join("\n");
      lines = [];
      continue;
    }
    const isIndented = /^( {4}|\t)/.test(line);
    if (isMarkdown && isIndented && !isInList && lines.length === 0) continue;
    // What is indented under an item, a note or a component is its content, not code.
    if (!isIndented)
      isInList = LIST_ITEM.test(line) || /^(\s|<|!!!|\?\?\?)/.test(line) || (isInList && lines.length > 0);
    const [, label, target] = DEFINITION.exec(line) ?? [];
    if (!label || !target) lines.push(line);
    else if (!definitions.has(label.toLowerCase())) definitions.set(label.toLowerCase(), target);
  }
  yield lines.join("\n");
}

const unescaped = (target: string) =>
  decodeHTMLStrict(target.replace(/^<(.*)>$/, "$1").replace(/\\([!-/:-@[-`{-~])/g, "$1"));

/** A sentence's punctuation is not part of its last URL, nor is a bracket that the URL did not open. */
function withoutPunctuation(url: string): string {
  let unopened = url.split(")").length - url.split("(").length;
  let end = url.length;
  while (".,;:!?*_~'。，、）".includes(url.charAt(end - 1)) || (url[end - 1] === ")" && unopened-- > 0)) end--;
  return url.slice(0, end);
}
