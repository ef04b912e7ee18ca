import type { OnToken, TokenKind } from "./json-tokens.ts";
import { errorAt, quoted } from "./messages.ts";

const MOST_LEVELS = 64;
const NAME_CHARS = 200;
/** A value takes memory beyond its text, so that `[[],[],…]` counts for more than its length. */
const CHARS_PER_VALUE = 8;

/** A JSON value with its line. */
export interface Value {
  line: number;
  kind: TokenKind;
  /** Empty for null, a list and an object. */
  text: string;
  items?: Value[];
  /** A list, so that a repeated key loses nothing. */
  fields?: [name: string, value: Value][];
  /** Roughly what it holds in memory. */
  chars: number;
}

interface Listener {
  /** A value at the top level is complete. */
  onRoot(root: Value): void;
  /** So is the last item of a list that is in no other list. Returns the `chars` that it has taken out of the list. */
  onItem?(list: Value, root: Value): number;
}

/** Builds values from tokens. Trailing commas are allowed, as files that people edit have them. */
export function buildValues(maxChars: number, { onRoot, onItem }: Listener): { onToken: OnToken; end(): void } {
  const open: Value[] = [];
  let expected: "value" | "name" | ":" | "," = "value";
  let name = "";
  let heldChars = 0;
  let lastLine = 1;

  function complete(value: Value): void {
    const [root, parent] = [open[0], open.at(-1)];
    expected = ",";
    if (!root || !parent) {
      heldChars = 0;
      onRoot(value);
      return;
    }
    parent.chars += value.chars;
    if (onItem && open.find(({ items }) => items) === parent) heldChars -= onItem(parent, root);
  }

  function begin(kind: TokenKind, text: string, line: number): void {
    const parent = open.at(-1);
    const chars = CHARS_PER_VALUE + text.length + (parent?.fields ? name.length : 0);
    const value: Value = { line, kind, text: kind === "null" || kind === "{" || kind === "[" ? "" : text, chars };
    heldChars += chars;
    if (heldChars > maxChars) throw errorAt(line, `An item of the JSON holds more than about ${maxChars} characters.`);
    parent?.items?.push(value);
    parent?.fields?.push([name, value]);
    if (kind !== "{" && kind !== "[") {
      complete(value);
      return;
    }
    value[kind === "{" ? "fields" : "items"] = [];
    if (open.push(value) > MOST_LEVELS) throw errorAt(line, `The JSON is nested more than ${MOST_LEVELS} levels deep.`);
    expected = kind === "{" ? "name" : "value";
  }

  const onToken: OnToken = (kind, text, line) => {
    lastLine = line;
    const parent = open.at(-1);
    const closer = parent?.fields ? "}" : "]";
    const opening = parent?.fields ? "name" : "value";
    if (parent && kind === closer && (expected === "," || expected === opening)) {
      open.pop();
      complete(parent);
    } else if (kind === expected) expected = kind === "," ? opening : "value";
    else if (kind === "string" && expected === "name") [name, expected] = [text, ":"];
    else if (!/^([,:\]}]|invalid)$/.test(kind) && (expected === "value" || !parent)) begin(kind, text, line);
    else {
      const wanted = { value: "a value", name: "a name in double quotes", ":": '":"', ",": `"," or "${closer}"` };
      throw errorAt(
        line,
        `The JSON is not valid: found ${quoted(text)}, expected ${wanted[parent ? expected : "value"]}.`,
      );
    }
  };

  return {
    onToken,
    end() {
      if (open.length > 0) throw errorAt(lastLine, "The JSON is not valid: it is cut short.");
    },
  };
}

export interface Field {
  name: string;
  value: Value;
  /** The name of the object that it is in. */
  parent: string | undefined;
}

/** An object's fields at every depth, under names such as `metadata.url`. */
export function flatten({ fields = [] }: Value, parent?: string, into: Field[] = []): Field[] {
  const seen = new Map<string, number>();
  for (const [key, value] of fields) {
    const nth = (seen.get(key) ?? 0) + 1;
    seen.set(key, nth);
    const path = (parent === undefined ? "" : `${parent}.`) + key.trim();
    const name = path.slice(0, NAME_CHARS) + (nth > 1 ? ` (${nth})` : "");
    into.push({ name, value, parent });
    if (value.fields) flatten(value, name, into);
  }
  return into;
}

/** The value as `JSON.parse` would give it. */
export function toPlain({ kind, text, items, fields }: Value): unknown {
  if (items) return items.map(toPlain);
  if (fields) return Object.fromEntries(fields.map(([name, value]) => [name, toPlain(value)]));
  if (kind === "string") return text;
  if (kind === "number") return Number(text);
  return kind === "null" ? null : text === "true";
}
