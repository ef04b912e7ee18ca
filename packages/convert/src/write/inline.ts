import { placeDelimiters } from "./emphasis.ts";
import {
  codeSpan,
  escapeDestination,
  escapeLineStart,
  escapeText,
  guardBareUrls,
  type Hazards,
  hazardsOf,
  SPECIAL,
} from "./escape.ts";
import type { Inline, Line } from "./model.ts";

type Setting = "paragraph" | "heading" | "cell";

const AUTOLINK = /^https?:\/\/[^\s<>|`\\]+$/;
const MENTIONS_URL = /:\/\/|www\./i;
const NEEDS_CARE = new RegExp(`${SPECIAL.source}|${MENTIONS_URL.source}`, "i");

/** Keeps TeX from being read as HTML or as a link by a renderer without maths. TeX ignores the added spaces. */
export const guardTex = (tex: string): string =>
  (tex.includes(">") || /<\w+ \w+=/.test(tex) ? tex.replace(/<(?=[a-zA-Z/!?])/g, "< ") : tex).replace(
    /\](?=\([a-z]+:)/gi,
    "] ",
  );

export function writeCode(code: string, inCell: boolean): string {
  if (!inCell || !code.includes("|")) return codeSpan(code);
  if (!code.includes("\\|")) return codeSpan(code.replaceAll("|", "\\|"));
  // Parsers disagree on `\\|` in a code span.
  return `<code>${code.replace(/[\\|*_~`[\]<&:.]/g, (character) => `&#${character.charCodeAt(0)};`)}</code>`;
}

function draftOf(inline: Inline, inCell: boolean): string {
  switch (inline.kind) {
    case "text":
      return inline.text;
    case "code":
      return writeCode(inline.text, inCell);
    case "formula": {
      const tex = guardTex(inline.text);
      return `$${inCell ? tex.replaceAll("\\|", "\\Vert ").replaceAll("|", "\\|") : tex}$`;
    }
    case "image": {
      const place = { before: "[", after: "]", inLabel: true, inCell };
      const hazards = { ...hazardsOf(inline.text), backtick: true, angle: true };
      return `![${escapeText(inline.text, hazards, place)}](${escapeDestination(inline.source)})`;
    }
    default:
      if (inline.mark.kind !== "link") return `<${inline.kind === "open" ? "" : "/"}${inline.mark.kind}>`;
      return inline.kind === "open" ? "[" : `](${escapeDestination(inline.mark.href)})`;
  }
}

/** What is inside code or an address cannot pair with a delimiter outside it. */
function standInFor(inline: Inline | undefined): string | undefined {
  if (inline?.kind === "code") return "`code`";
  return inline?.kind === "close" && inline.mark.kind === "link" ? "]()" : undefined;
}

/** Whether nothing but closing delimiters and a stop stand between a token and the next space or tag. */
function endsWord(line: Line, parts: string[], index: number): boolean {
  let next = index + 1;
  while (line[next]?.kind === "close" && /^[*~]/.test(parts[next] ?? "")) next++;
  const part = parts[next];
  if (part === undefined) return true;
  if (line[next]?.kind !== "text") return part.startsWith("<");
  return (next === line.length - 1 ? /^[.,:;!?]?(?: |$)/ : /^[.,:;!?]? /).test(part);
}

/** Most lines have no emphasis and nothing to escape, so each token is written by itself. Gives nothing for others. */
function writeSimpleLine(line: Line, inCell: boolean): string | undefined {
  let written = "";
  for (let index = 0; index < line.length; index++) {
    const inline = line[index] as Inline;
    if (inline.kind === "text") {
      if (NEEDS_CARE.test(inline.text)) return undefined;
      written += inline.text;
    } else if ((inline.kind === "open" || inline.kind === "close") && inline.mark.kind !== "link") return undefined;
    else written += draftOf(inline, inCell);
  }
  return written;
}

/** Writes the lines of one paragraph, heading or cell. */
export function writeLines(lines: Line[], setting: Setting): string[] {
  const inCell = setting === "cell";
  const only = lines.length === 1 ? lines[0] : undefined;
  const simple = only && writeSimpleLine(only, inCell);
  if (simple === undefined) return writeWithEscapes(lines, setting);
  return [setting === "paragraph" && only?.[0]?.kind === "text" ? escapeLineStart(simple, true) : simple];
}

function writeWithEscapes(lines: Line[], setting: Setting): string[] {
  const inCell = setting === "cell";
  const drafts = lines.map((original) => {
    const { line, delimiters } = placeDelimiters(original);
    return { line, parts: line.map((inline, index) => delimiters[index] ?? draftOf(inline, inCell)) };
  });

  let hazards: Hazards | undefined;
  function findHazards(): Hazards {
    const visible = drafts.map(({ line, parts }) =>
      parts.map((part, index) => standInFor(line[index]) ?? part).join(""),
    );
    const angle = drafts.some(({ parts }) => parts.some((part) => part.includes(">"))) || (inCell && lines.length > 1);
    return { ...hazardsOf(visible.join(inCell ? "<br>" : "\n")), angle };
  }

  return drafts.map(({ line, parts }, lineIndex) => {
    let written = "";
    let href: string | undefined;
    for (let index = 0; index < line.length; index++) {
      const inline = line[index] as Inline;
      let part = parts[index] ?? "";
      if (inline.kind === "text") {
        if (SPECIAL.test(part)) {
          hazards ??= findHazards();
          const before = parts[index - 1] ?? (inCell && lineIndex > 0 ? ">" : "");
          const after = parts[index + 1] ?? (inCell && lineIndex < lines.length - 1 ? "<" : "");
          part = escapeText(part, hazards, { before, after, inLabel: href !== undefined, inCell });
        }
        if (href === undefined && MENTIONS_URL.test(part)) part = guardBareUrls(part, endsWord(line, parts, index));
      } else if ("mark" in inline && inline.mark.kind === "link") {
        href = inline.kind === "open" ? inline.mark.href : undefined;
        if (
          href !== undefined &&
          parts[index + 1] === href &&
          parts[index + 2]?.startsWith("](") &&
          AUTOLINK.test(href)
        ) {
          part = `<${href}>`;
          href = undefined;
          index += 2;
        }
      }
      written += part;
    }
    return setting === "paragraph" && line[0]?.kind === "text" ? escapeLineStart(written, lineIndex === 0) : written;
  });
}
