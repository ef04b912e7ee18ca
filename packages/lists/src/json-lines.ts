import { readItems } from "./json-items.ts";
import { readTokens } from "./json-tokens.ts";
import { buildValues, type Value } from "./json-values.ts";
import { isFence, type LineReader, tooLong } from "./lines.ts";
import { ListError } from "./messages.ts";
import type { Context } from "./types.ts";

const isContent = (line: string) => !/^\s*(#|\/\/|$)/.test(line) && !isFence(line);

/** Unlike a JSON document, this goes on after a line that is broken. */
export function readJsonLines(context: Context): LineReader {
  const { maxRowChars } = context;
  const items = readItems(context);
  return {
    line(text, line) {
      if (text.length > maxRowChars) return items.add(tooLong(text, line, maxRowChars), 0);
      if (!isContent(text)) return;
      const values = valuesIn(text, line, maxRowChars);
      for (const value of values) items.add(value, value.chars);
      if (values.length > 0) return;
      const fault = text.includes("\uFFFD") ? "undecodable" : undefined;
      items.add({ line, text: text.trim(), problem: "The line is not valid JSON.", fault }, text.length);
    },
    end: items.flush,
  };
}

/** The first line of a JSON document is not a value by itself, and neither are both of the next two objects. */
export function isJsonLines(sample: string, maxRowChars: number): boolean {
  const [first = "", ...next] = sample.split("\n").filter(isContent).slice(0, 3);
  const kindOf = (line: string) => valuesIn(line, 1, maxRowChars)[0]?.kind;
  if (next.length === 0) return false;
  return kindOf(first) !== undefined || (/^\s*\{./.test(first) && next.every((line) => kindOf(line) === "{"));
}

/** None if the line is not valid. Files that were joined may have two on a line. */
function valuesIn(text: string, line: number, maxChars: number): Value[] {
  const roots: Value[] = [];
  const values = buildValues(maxChars, { onRoot: (root) => roots.push(root) });
  const tokens = readTokens(line, maxChars, values.onToken);
  try {
    tokens.write(text.trimEnd().replace(/\},$/, "}"));
    tokens.end();
    values.end();
  } catch (error) {
    if (error instanceof ListError) return [];
    throw error;
  }
  return roots.length === 1 || roots.every(({ fields }) => fields) ? roots : [];
}
