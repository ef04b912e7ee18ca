import { messageOf } from "@longline/core";
import { invalidInput } from "./invalid-input.ts";
import { LIMITS } from "./limits.ts";
import { isObject } from "./parse-input.ts";

/**
 * An object in a batch's `urls`, still as text. Parsed together, a quarter of a million of them would stall the event
 * loop, and could take thirty times their size.
 */
export class UnparsedEntry {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export function parseJsonText(text: string, subject: string): unknown {
  checkShape(text, subject);
  return parse(text, subject);
}

/** The same, but each object in the top-level `urls` becomes an `UnparsedEntry`, and counts as one value. */
export function parseBatchText(text: string, subject: string): unknown {
  const entries: UnparsedEntry[] = [];
  const rest: string[] = [];
  let from = 0;
  checkShape(text, subject, {
    // Of two keys with one name, the last counts.
    onList: () => void entries.splice(0),
    onEntry(start, end) {
      rest.push(text.slice(from, start));
      entries.push(new UnparsedEntry(text.slice(start, end)));
      from = end;
    },
  });
  if (from === 0) return parse(text, subject);

  const value = parse([...rest, text.slice(from)].join("{}"), subject);
  if (isObject(value) && Array.isArray(value.urls)) {
    let next = 0;
    value.urls = value.urls.map((item) => (isObject(item) ? (entries[next++] ?? item) : item));
  }
  return value;
}

function parse(text: string, subject: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw notJson(subject, messageOf(error));
  }
}

interface EntryListener {
  onList(): void;
  onEntry(start: number, end: number): void;
}

/** Runs before parsing: deep nesting would overflow the stack, and millions of `{}` would fill the heap. */
function checkShape(text: string, subject: string, listener?: EntryListener): void {
  let depth = 0;
  let values = 0;
  let keys = 0;
  let stringStart = 0;
  let isInUrls = false;
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (char === '"') {
      stringStart = at;
      at = endOfString(text, at);
    } else if (char === ":") {
      if (++keys > LIMITS.jsonKeys) throw refusal(subject, `holds more than ${LIMITS.jsonKeys} keys`);
      if (depth === 1) isInUrls = text.startsWith('"urls"', stringStart);
      if (depth === 1 && isInUrls) listener?.onList();
    } else if (char === "]" || char === "}") depth--;
    else if (char === "{" && listener && isInUrls && depth === 2 && followsListMark(text, at)) {
      const end = endOfObject(text, at);
      if (end === undefined) throw notJson(subject, "it ends inside an entry of urls");
      listener.onEntry(at, end);
      at = end - 1;
    } else if (char === "[" || char === "{" || char === ",") {
      if (char !== "," && ++depth > LIMITS.jsonDepth)
        throw refusal(subject, `is nested deeper than ${LIMITS.jsonDepth} levels`);
      if (++values > LIMITS.jsonValues) throw refusal(subject, `holds more than ${LIMITS.jsonValues} values`);
    }
  }
}

/** Each entry so follows a mark that was counted as a value, which bounds their number. */
function followsListMark(text: string, at: number): boolean {
  let before = at - 1;
  while (text.charCodeAt(before) <= 0x20) before--;
  return text[before] === "[" || text[before] === ",";
}

function endOfString(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== '"') at += text[at] === "\\" ? 2 : 1;
  return at;
}

/** The index after the brace that closes the one at `start`. */
function endOfObject(text: string, start: number): number | undefined {
  let depth = 0;
  for (let at = start; at < text.length; at++) {
    const char = text[at];
    if (char === '"') at = endOfString(text, at);
    else if (char === "{") depth++;
    else if (char === "}" && --depth === 0) return at + 1;
  }
  return undefined;
}

const refusal = (subject: string, problem: string) => invalidInput([{ path: [], message: `${subject} ${problem}.` }]);

export const notJson = (subject: string, reason: string) =>
  invalidInput([{ path: [], message: `${subject} is not valid JSON: ${reason}.` }], "invalid_json");
