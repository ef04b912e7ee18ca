import { createReadStream } from "node:fs";
import type { UrlEntry } from "@longline/client";
import { messageOf } from "@longline/core";
import { type Columns, ListError, type ListOptions, type OptionName, quoted, readList } from "@longline/lists";
import { usageError } from "../errors.ts";
import { tell } from "../output.ts";

const MAX_ROW_CHARS = 64 * 2 ** 20;
const MAX_KEPT_CHARS = 512 * 2 ** 20;
const FLAGS: Record<OptionName, string> = {
  urlColumn: "--column",
  idColumn: "--id-column",
  metadataColumns: "--metadata-columns",
  encoding: "--encoding",
  format: "--format",
};

export type ListEntry = string | UrlEntry;

interface UrlList {
  /** In the file's order, each once. One with no id and no metadata is a string. */
  entries: ListEntry[];
  repeats: number;
  /** One message for each row that gave no URL. */
  rejected: string[];
  notes: string[];
}

/** The bytes of a file, or of standard input for `-`. */
export async function* openList(file: string): AsyncGenerator<Uint8Array> {
  if (file === "-" && process.stdin.isTTY) tell("Type or paste one URL a line, then press Ctrl-D.");
  try {
    yield* file === "-" ? process.stdin : createReadStream(file);
  } catch (error) {
    const hint = /^https?:\/\//i.test(file) ? '\nFILE is a list of URLs. For one page, use "longline scrape".' : "";
    throw usageError(`Could not read ${file}: ${messageOf(error)}${hint}`);
  }
}

/** Reads a whole list. Throws, with the reason, if it could be read in more than one way. */
export async function loadList(
  source: AsyncIterable<Uint8Array>,
  chosen: Pick<ListOptions, OptionName> = {},
): Promise<UrlList> {
  const entries = new Map<string, ListEntry>();
  const rejected: string[] = [];
  const notes: string[] = [];
  let [repeats, keptChars, hasNotedLoss] = [0, 0, false];
  const rows = readList(source, {
    ...chosen,
    maxRowChars: MAX_ROW_CHARS,
    spell: (name, value) => (value === undefined ? FLAGS[name] : `${FLAGS[name]} ${value}`),
    onNote: (note) => notes.push(note),
    onColumns: (columns) => notes.push(describe(columns)),
  });

  function keep(line: number, entry: ListEntry): void {
    const key = keyOf(entry);
    const first = entries.get(key);
    if (first === undefined) {
      entries.set(key, entry);
      keptChars += typeof entry === "string" ? entry.length : JSON.stringify(entry).length;
      return;
    }
    repeats++;
    if (hasNotedLoss || JSON.stringify(metadataOf(first)) === JSON.stringify(metadataOf(entry))) return;
    hasNotedLoss = true;
    notes.push(
      `Line ${line}: The row repeats a URL and its id with other metadata. Only the first of such rows is kept.`,
    );
  }

  try {
    for await (const some of rows) {
      for (const row of some) {
        if (row.problem === undefined) {
          const { line, text: url, label } = row;
          keep(line, label ? { url, customId: label.customId, metadata: label.custom } : url);
          continue;
        }
        const message = `Line ${row.line}: ${row.text && `${quoted(row.text)}: `}${row.problem}`;
        // The other rows may have been decoded wrongly too, without a sign of it.
        if (row.fault === "undecodable") throw usageError(message);
        rejected.push(message);
        keptChars += message.length;
      }
      if (keptChars > MAX_KEPT_CHARS)
        throw usageError("The list holds more than 512 MiB. Split it into several batches.");
    }
  } catch (error) {
    throw error instanceof ListError ? usageError(error.message) : error;
  }
  return { entries: [...entries.values()], repeats, rejected, notes };
}

const metadataOf = (entry: ListEntry) => (typeof entry === "string" ? undefined : entry.metadata);

/** What the server tells entries apart by. No URL holds a line break. */
function keyOf(entry: ListEntry): string {
  if (typeof entry === "string") return entry;
  return `${entry.url}\n${JSON.stringify(entry.customId === undefined ? entry.metadata : String(entry.customId))}`;
}

function describe({ url, id, metadata }: Columns): string {
  const ids = id === undefined ? "" : `, ids from ${quoted(id)}`;
  return `Reading URLs from column ${quoted(url)}${ids}${metadata ? `, metadata from ${metadata.map(quoted).join(", ")}` : ""}.`;
}
