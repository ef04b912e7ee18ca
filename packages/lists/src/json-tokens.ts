import jsonc from "jsonc-parser";
import { errorAt } from "./messages.ts";
import type { TextReader } from "./types.ts";

export type TokenKind = "{" | "}" | "[" | "]" | "," | ":" | "null" | "boolean" | "string" | "number" | "invalid";

// By the scanner's `SyntaxKind`, a const enum that cannot be imported. Comments and spaces have no kind here.
const KINDS = [undefined, "{", "}", "[", "]", ",", ":", "null", "boolean", "boolean", "string", "number"] as const;
const [UNKNOWN, END] = [16, 17];
/** Python writes these for a missing number, though JSON has no such values. */
const NO_NUMBER = /^(NaN|Infinity)$/;
const RESCANNED_FREELY_CHARS = 1_024;

/** `text` is a string's value, and otherwise the source, so that no number is rounded. */
export type OnToken = (kind: TokenKind, text: string, line: number) => void;

/** Splits JSON, which may have comments, into tokens as it arrives. */
export function readTokens(firstLine: number, maxChars: number, onToken: OnToken): TextReader {
  let pending = "";
  let heldChars = 0;
  let line = firstLine;

  function scan(isLast: boolean): void {
    const scanner = jsonc.createScanner(pending);
    for (;;) {
      const code: number = scanner.scan();
      const [start, end] = [scanner.getTokenOffset(), scanner.getPosition()];
      const tokenLine = line + scanner.getTokenStartLine();
      if (end - start > maxChars) throw errorAt(tokenLine, `A value has more than ${maxChars} characters.`);
      // A token that touches the end may go on in the next piece.
      if (code === END || (!isLast && end >= pending.length)) {
        pending = pending.slice(start);
        heldChars = pending.length;
        line = tokenLine;
        return;
      }
      const kind = scanner.getTokenError() ? "invalid" : KINDS[code];
      const text = kind === "string" ? scanner.getTokenValue() : pending.slice(start, end);
      if (kind) onToken(kind, text, tokenLine);
      else if (code === UNKNOWN && NO_NUMBER.test(text)) onToken("null", text, tokenLine);
      else if (code === UNKNOWN && !isIgnored(text, pending[end])) onToken("invalid", text, tokenLine);
    }
  }

  return {
    write(text) {
      pending += text;
      // A long value that comes in small pieces is not scanned again for each.
      if (heldChars < RESCANNED_FREELY_CHARS || pending.length > 2 * heldChars) scan(false);
    },
    end: () => scan(true),
  };
}

/** A byte order mark, a code fence, and the sign of `-Infinity`, which the scanner gives by itself. */
const isIgnored = (text: string, next: string | undefined) =>
  text.trim() === "" || /^```\w*$/.test(text) || (text === "-" && next === "I");
