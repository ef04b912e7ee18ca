import type { Entry, TextReader } from "./types.ts";

/** A list copied from a chat or a README brings its code fence along. */
export const isFence = (line: string) => line.startsWith("```") && /^```\w* *$/.test(line);

export interface LineReader {
  /** Of a line over `maxRowChars`, `text` is only the start, and is still over it. */
  line(text: string, line: number): void;
  end(): void;
}

/** Gives `reader` whole lines. A text without line breaks is never held whole. */
export function byLines(reader: LineReader, maxRowChars: number): TextReader {
  let rest = "";
  let line = 0;
  const extended = (more: string) => (rest.length > maxRowChars ? rest : rest + more);
  function give(text: string): void {
    rest = "";
    reader.line(isFence(text) ? "" : text, ++line);
  }
  return {
    write(text) {
      let from = 0;
      for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", from)) {
        give(extended(text.slice(from, end)));
        from = end + 1;
      }
      rest = extended(text.slice(from));
    },
    end() {
      if (rest !== "") give(rest);
      reader.end();
    },
  };
}

export const tooLong = (text: string, line: number, mostChars: number): Entry => ({
  line,
  text: text.slice(0, 1_000),
  problem: `The row has more than ${mostChars} characters.`,
  fault: "tooLong",
});
