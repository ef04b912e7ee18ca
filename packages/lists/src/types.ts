import type { Label } from "@longline/core";

export const LIST_FORMATS = ["text", "csv", "json", "sitemap"] as const;

export type OptionName = "urlColumn" | "idColumn" | "metadataColumns" | "encoding" | "format";

/** A column is given by its name, or its number from 1. */
export interface ListOptions {
  urlColumn?: string | undefined;
  /** `none` reads no ids. */
  idColumn?: string | undefined;
  /** Separated by commas. `*` is all but the URL's and the id's, and `none` is none. */
  metadataColumns?: string | undefined;
  encoding?: string | undefined;
  format?: (typeof LIST_FORMATS)[number] | undefined;
  /** The most that one row may hold, which bounds the reader's memory. */
  maxRowChars: number;
  /** Takes each line for one URL, as the API would, unless the list is evidently a table. */
  prefersWholeLines?: boolean;
  /** How the user writes an option, for messages that advise one. */
  spell(name: OptionName, value?: string): string;
  /** What was assumed or passed over, for the user to check. */
  onNote(note: string): void;
  /** Called before the first row, if the list has more than one column. */
  onColumns(columns: Columns): void;
}

/** The columns that are read, each by its name or else its number. */
export interface Columns {
  url: string;
  id?: string;
  metadata?: string[];
}

export type ListRow =
  | { line: number; text: string; url: URL; label: Label | undefined; problem?: undefined }
  | { line: number; text: string; problem: string; fault?: Fault };

/** Problems that a caller may treat in a way of its own. */
export type Fault = "undecodable" | "tooLong";

/** What every format is read into: the text that should be a URL, or why a row has none. */
export interface Entry {
  /** Where it begins in the file, from 1. */
  line: number;
  text: string;
  label?: Label | undefined;
  problem?: string;
  fault?: Fault;
}

export interface Row {
  line: number;
  /** Without the padding and wrapping that `tidy` takes off. */
  cells: string[];
  /** The cells as ids and metadata take them, if that differs. */
  exact?: string[];
}

export interface Context extends ListOptions {
  emit(entry: Entry): void;
}

/** Takes a list's text in pieces that may end anywhere. Lines end in `\n`. */
export interface TextReader {
  write(text: string): void;
  end(): void;
}

/** How much of a list's start decides: so many `rows`, or else `chars` for its format and `heldChars` for its columns. */
export const SAMPLE = { rows: 1_000, chars: 64 * 1024, heldChars: 256 * 1024 };
