import jsonc from "jsonc-parser";
import { errorAt } from "./list.ts";

/** A JSON value with its line. Numbers, booleans and null are no URLs, so they are kept as text. */
export interface Value {
  line: number;
  text?: string;
  items?: Value[];
  /** A list, so that a repeated key loses nothing. */
  fields?: [name: string, value: Value][];
}

const MOST_LEVELS = 64;

/** Python writes these for a missing number, though JSON has no such values. */
function withoutNaN(text: string): string {
  if (!/NaN|Infinity/.test(text)) return text;
  return text.replace(/"[^"\\\n]*(?:\\.[^"\\\n]*)*"|NaN|-?Infinity/g, (found) => (found[0] === '"' ? found : "null"));
}

/** Comments and trailing commas are allowed, as files that people edit have them. */
export function parseJson(text: string, firstLine = 1): Value {
  const top: Value = { line: firstLine, items: [] };
  const open = [top];
  let name = "";
  function add(value: Value): void {
    open.at(-1)?.items?.push(value);
    open.at(-1)?.fields?.push([name, value]);
    if (value.text === undefined && open.push(value) > MOST_LEVELS) {
      throw errorAt(value.line, `The JSON is nested more than ${MOST_LEVELS} levels deep.`);
    }
  }
  jsonc.visit(
    withoutNaN(text),
    {
      onArrayBegin: (_at, _length, line) => add({ line: firstLine + line, items: [] }),
      onObjectBegin: (_at, _length, line) => add({ line: firstLine + line, fields: [] }),
      onLiteralValue: (value, _at, _length, line) => add({ line: firstLine + line, text: String(value ?? "") }),
      onObjectProperty(property) {
        name = property;
      },
      onArrayEnd: () => void open.pop(),
      onObjectEnd: () => void open.pop(),
      onError(code, _at, _length, line, column) {
        const cause = jsonc
          .printParseErrorCode(code)
          .replace(/\B[A-Z]/g, " $&")
          .toLowerCase();
        throw errorAt(firstLine + line, `The JSON is not valid at character ${column + 1}: ${cause}.`);
      },
    },
    { allowTrailingComma: true },
  );
  return top.items?.[0] ?? top;
}

/** An object's values that are not objects themselves, under names such as `metadata.url`. */
export function flatten({ fields = [] }: Value, prefix = ""): [name: string, value: Value][] {
  const seen = new Map<string, number>();
  return fields.flatMap(([key, value]) => {
    const nth = (seen.get(key) ?? 0) + 1;
    seen.set(key, nth);
    const name = prefix + key.trim() + (nth > 1 ? ` (${nth})` : "");
    return value.fields ? flatten(value, `${name}.`) : [[name, value]];
  });
}
