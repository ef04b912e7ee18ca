import { usageError } from "../errors.ts";
import { oneLine } from "../output.ts";

const SHOWN_CHARS = 80;

export interface Row {
  /** Where it begins in the file, from 1. */
  line: number;
  cells: string[];
}

/** What every format is read into: the text that should be a URL, or why a row has none. */
export interface Entry {
  line: number;
  text: string;
  problem?: string;
}

export interface Reading {
  entries: Entry[];
  /** What was assumed or passed over, for the user to check. */
  notes: string[];
}

export const quoted = (text: string) =>
  `"${oneLine(text.length > SHOWN_CHARS ? `${text.slice(0, SHOWN_CHARS)}…` : text)}"`;

export const errorAt = (line: number, problem: string) => usageError(`Line ${line}: ${problem}`);

export const lineBreaksIn = (text: string) => (text.includes("\n") ? text.split("\n").length - 1 : 0);
