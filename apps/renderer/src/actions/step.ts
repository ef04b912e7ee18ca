import { stripVTControlCharacters } from "node:util";
import { messageOf } from "@longline/core";

const CAUSE_CHARS = 500;

/** Playwright reads a timeout of 0 as none at all. */
export const timeoutOf = (ms: number) => Math.max(1, Math.floor(ms));

/** Scripts, keys and printing have no timeout of their own, and a busy page holds them for ever. */
export async function within<Result>(ms: number, work: Promise<Result>): Promise<Result> {
  const expiry = Promise.withResolvers<never>();
  const timer = setTimeout(
    () => expiry.reject(new Error("it had not finished when the timeout ran out")),
    timeoutOf(ms),
  );
  try {
    return await Promise.race([work, expiry.promise]);
  } finally {
    clearTimeout(timer);
  }
}

/** What went wrong, without the name of Playwright's method, its call log or a stack. */
export function causeOf(error: unknown): string {
  const [first = ""] = stripVTControlCharacters(messageOf(error)).split("\n", 1);
  return first
    .replace(/^(?:page|locator|keyboard|elementHandle)\.\w+: /, "")
    .replace(/\.$/, "")
    .slice(0, CAUSE_CHARS)
    .toWellFormed();
}
