import { messageOf } from "@longline/core";
import { CommandError, hasCode } from "./errors.ts";

/** Whoever was reading our output has had enough, as `head` does. That is not a failure. */
export class OutputClosed extends Error {}

/** Writes results to standard output, no faster than they are read. */
export function print(text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(text, (error) => {
      if (!error) resolve();
      else if (hasCode(error, "EPIPE", "ECONNRESET")) reject(new OutputClosed());
      else reject(new CommandError(`Could not write the output: ${messageOf(error)}`));
    });
  });
}

/** Tells the user something on standard error. It may quote a site, which must not get to control the terminal. */
export function tell(message: string): void {
  process.stderr.write(`${message.replace(/[^\P{Cc}\n\t]/gu, "\uFFFD")}\n`);
}

export const asLines = (text: string) => (text === "" || text.endsWith("\n") ? text : `${text}\n`);
