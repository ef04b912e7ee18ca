import { appendText, type Inline, type Line, type Mark } from "./model.ts";

// biome-ignore lint/suspicious/noControlCharactersInRegex: a browser shows none of them
const INVISIBLE = /[\0-\x08\x0e-\x1f\x7f-\x9f\u00ad\u200b\u2060\ufeff]/g;
/** An ideographic space is typography, and stays. */
const SPACES = /[^\S\u3000]{2,}|[^\S \u3000]/g;
const NEEDS_TIDYING = /[^ -~\u00c0-\u167f\u2010-\u2027\u3001-\ufefe]| {2}/;

/** Without these, all that there is to tidy is the source's own line breaks and indentation. */
const UNUSUAL = /[^\t\n -~\u00c0-\u167f\u2010-\u2027\u3001-\ufefe]/;
const INDENTATION = /[\t\n][\t\n ]*| [\t\n ]+/g;

const tidy = (text: string) =>
  UNUSUAL.test(text) ? text.replace(INVISIBLE, "").replace(SPACES, " ") : text.replace(INDENTATION, " ");

export const tidyText = (text: string): string => (NEEDS_TIDYING.test(text) ? tidy(text) : text);

function isIndentation(text: string): boolean {
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code !== 0x20 && code !== 0x0a && code !== 0x09) return false;
  }
  return text.length > 0;
}

const isSame = (left: Mark, right: Mark) =>
  left.kind === right.kind && (left.kind !== "link" || right.kind !== "link" || left.href === right.href);

/**
 * Collects inline content into lines, collapsing white space as a browser does.
 * A mark opens only when content arrives, so it closes at the end of each line and opens again on the next.
 */
export function createLineBuilder() {
  const marks: Mark[] = [];
  let openCount = 0;
  let line: Line = [];
  let pendingSpace = "";
  let spaceIsCode = false;

  function prepare(isCode: boolean): void {
    if (pendingSpace && line.length > 0) {
      const continuesCode = isCode && spaceIsCode && openCount === marks.length && line.at(-1)?.kind === "code";
      appendText(line, pendingSpace, continuesCode ? "code" : "text");
    }
    pendingSpace = "";
    for (; openCount < marks.length; openCount++) {
      const mark = marks[openCount] as Mark;
      const last = line.length > 0 ? line[line.length - 1] : undefined;
      if (last?.kind === "close" && isSame(last.mark, mark)) line.pop();
      else line.push({ kind: "open", mark });
    }
  }

  function addSpace(space: string, isCode: boolean): void {
    spaceIsCode = isCode && (spaceIsCode || !pendingSpace);
    pendingSpace = space === "\u3000" ? space : " ";
  }

  return {
    addText(raw: string, isCode: boolean): void {
      // Most text nodes are indentation, or are untidy only at their ends.
      if (isIndentation(raw)) {
        addSpace(" ", isCode);
        return;
      }
      const trimmed = raw.trim();
      const text = NEEDS_TIDYING.test(trimmed) || raw.includes("\ufeff") ? tidy(raw) : raw;
      const words = text === raw ? trimmed : text.trim();
      if (words.length < text.length && text[0] !== words[0]) addSpace(text.charAt(0), isCode);
      if (!words) return;
      prepare(isCode);
      appendText(line, words, isCode ? "code" : "text");
      if (words.length < text.length && text[text.length - 1] !== words[words.length - 1])
        addSpace(text.slice(-1), isCode);
    },

    isEmpty: (): boolean => line.length === 0,

    add(inline: Inline): void {
      prepare(false);
      line.push(inline);
    },

    /** Gives false, and needs no `close`, if such a mark is in force already. */
    open(mark: Mark): boolean {
      if (marks.some(({ kind }) => kind === mark.kind)) return false;
      marks.push(mark);
      return true;
    },

    close(): void {
      const mark = marks.pop();
      if (!mark || openCount <= marks.length) return;
      openCount--;
      line.push({ kind: "close", mark });
    },

    /** Gives the line so far, if it has content, and starts the next. */
    endLine(): Line | undefined {
      pendingSpace = "";
      if (line.length === 0) return undefined;
      for (; openCount > 0; openCount--) line.push({ kind: "close", mark: marks[openCount - 1] as Mark });
      const ended = line;
      line = [];
      return ended;
    },
  };
}
