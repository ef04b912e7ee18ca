import { messageOf } from "@longline/core";
import { CommandError, hasCode } from "./errors.ts";

/** The reader of our output has closed it, as `head` does. That is not a failure. */
export class OutputClosed extends Error {}

const inert = (text: string) => text.replace(/\r(?=\n)/g, "").replace(/[^\P{Cc}\n\t]/gu, "\uFFFD");

const ERASE_LINE = "\r\x1b[K";
let status = "";

export const hasStatusLine = () => process.stderr.isTTY === true && process.env.TERM !== "dumb";

/** Keeps one line below all other output on a terminal, or with `undefined` takes it away. A pipe never sees it. */
export function showStatus(draw: ((columns: number) => string) | undefined): void {
  if (!hasStatusLine() || (!draw && !status)) return;
  const columns = process.stderr.columns || 80;
  // A line that wraps cannot be erased.
  status = draw?.(columns).slice(0, columns - 1) ?? "";
  process.stderr.write(ERASE_LINE + status);
}

/** Writes results to standard output, no faster than they are read. Only a pipe or a file gets control characters. */
export function print(text: string | Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => {
    const sharesScreen = status !== "" && process.stdout.isTTY;
    if (sharesScreen) process.stderr.write(ERASE_LINE);
    process.stdout.write(process.stdout.isTTY && typeof text === "string" ? inert(text) : text, (error) => {
      if (sharesScreen) process.stderr.write(ERASE_LINE + status);
      if (!error) resolve();
      else if (hasCode(error, "EPIPE", "ECONNRESET")) reject(new OutputClosed());
      else reject(new CommandError(`Could not write the output: ${messageOf(error)}`));
    });
  });
}

/** Tells the user something on standard error. It may quote a site, which must not get to control the terminal. */
export function tell(message: string): void {
  process.stderr.write(`${status && ERASE_LINE}${inert(message)}\n${status}`);
}

const UNPRINTABLE = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;

/** Text that can neither break nor reorder the line that it stands in. */
export const oneLine = (text: string) => text.replace(UNPRINTABLE, "\uFFFD");

/** JSON.stringify leaves some control characters raw, and terminals obey those too. */
export function asJsonLine(value: unknown): string {
  const escaped = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `${JSON.stringify(value).replace(UNPRINTABLE, escaped)}\n`;
}

export const asLines = (text: string) => (text === "" || text.endsWith("\n") ? text : `${text}\n`);
