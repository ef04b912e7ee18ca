import { setImmediate as yieldToEventLoop } from "node:timers/promises";
import { urlOrProblem } from "./cell.ts";
import { decode } from "./decode.ts";
import { chooseReader, createHead } from "./format.ts";
import { encodingAdvice } from "./messages.ts";
import type { Context, Entry, ListOptions, ListRow, TextReader } from "./types.ts";
import { unpack } from "./unpack.ts";

/** This much takes a few milliseconds, and other work must not wait for more. */
const CHARS_PER_YIELD = 16 * 1024;

/**
 * Reads a list in whatever form it was saved, and gives its rows in order, some at a time. Each row is a URL or a
 * problem. A `ListError` says why the rest cannot be read, or could be read in more than one way.
 */
export async function* readList(source: AsyncIterable<Uint8Array>, options: ListOptions): AsyncGenerator<ListRow[]> {
  const rows: ListRow[] = [];
  let hasInvalidBytes = false;
  const onInvalid = () => {
    hasInvalidBytes = true;
  };
  const context: Context = { ...options, emit: (entry) => rows.push(rowOf(entry, options, hasInvalidBytes)) };
  let unyieldedChars = 0;

  async function* feed(reader: TextReader, pieces: string[]) {
    for (const text of pieces) {
      for (let at = 0; at < text.length; at += CHARS_PER_YIELD) {
        const slice = text.slice(at, at + CHARS_PER_YIELD);
        reader.write(slice);
        if (rows.length > 0) yield rows.splice(0);
        unyieldedChars += slice.length;
        if (unyieldedChars < CHARS_PER_YIELD) continue;
        unyieldedChars = 0;
        await yieldToEventLoop();
      }
    }
  }

  const head = createHead(options.maxRowChars);
  let reader: TextReader | undefined;
  try {
    for await (const text of decode(unpack(source), options, onInvalid)) {
      if (reader) yield* feed(reader, [text]);
      else if (head.add(text)) {
        reader = chooseReader(head.sample(), context);
        yield* feed(reader, head.pieces.splice(0));
      }
    }
    reader ??= chooseReader(head.sample(), context);
    yield* feed(reader, head.pieces);
    reader.end();
  } catch (error) {
    // The rows before a fault do not depend on where the pieces ended.
    if (rows.length > 0) yield rows;
    throw error;
  }
  if (rows.length > 0) yield rows;
}

function rowOf(
  { line, text, label, problem, fault }: Entry,
  { prefersWholeLines, spell }: ListOptions,
  hasInvalidBytes: boolean,
): ListRow {
  const url = problem ?? urlOrProblem(text, prefersWholeLines);
  const isUndecodable =
    fault === "undecodable" ||
    (!problem && text.includes("\uFFFD")) ||
    (hasInvalidBytes && label && JSON.stringify(label).includes("\uFFFD"));
  if (isUndecodable) {
    const advice = encodingAdvice(spell("encoding", "windows-1252"));
    return { line, text, fault: "undecodable", problem: `The row has a character that cannot be decoded. ${advice}` };
  }
  return typeof url === "string" ? { line, text, problem: url, fault } : { line, text, url, label };
}
