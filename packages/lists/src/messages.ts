import type { Row } from "./types.ts";

const SHOWN_CHARS = 80;
const LISTED_NAMES = 30;
const UNPRINTABLE = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;

/** The list cannot be read on, or could be read in more than one way. The message says why. */
export class ListError extends Error {
  override readonly name = "ListError";
}

export const errorAt = (line: number, problem: string) => new ListError(`Line ${line}: ${problem}`);

/** A piece of the list, made short and safe to print. */
export function quoted(text: string): string {
  const short = text.length > SHOWN_CHARS ? `${text.slice(0, SHOWN_CHARS)}…` : text;
  return `"${short.toWellFormed().replace(UNPRINTABLE, "\uFFFD")}"`;
}

export function listed(names: string[], separator = ", "): string {
  const more = names.length > LISTED_NAMES ? [`and ${names.length - LISTED_NAMES} more`] : [];
  return [...names.slice(0, LISTED_NAMES), ...more].join(separator);
}

export const encodingAdvice = (example: string) => `Name the file's encoding, as in ${example}, or save it as UTF-8.`;

export function noteHeadings(rows: Row[], onNote: (note: string) => void): void {
  for (const { line, cells } of rows) onNote(`Line ${line}: Took ${quoted(cells.join(" ").trim())} for a heading.`);
}
