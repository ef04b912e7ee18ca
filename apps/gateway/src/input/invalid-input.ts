import { type ErrorCode, type InputIssue, LonglineError } from "@longline/core";

const ISSUES_IN_MESSAGE = 3;
const ISSUES_IN_DETAILS = 100;

export type Path = InputIssue["path"];

export const shorten = (text: string, chars: number) => (text.length > chars ? `${text.slice(0, chars)}…` : text);

export const nameOf = (path: Path) => path.map((step) => shorten(String(step), 100)).join(".");

/** The error for bad input. Its size does not grow with the input's. */
export function invalidInput(all: InputIssue[], code: ErrorCode = "invalid_request"): LonglineError {
  const issues = all.slice(0, ISSUES_IN_DETAILS).map(({ path, message }) => ({
    path: path.map((step) => (typeof step === "string" ? shorten(step, 100) : step)),
    message: shorten(message, 500),
  }));
  // Firecrawl's SDK appends the first three details in this very form unless the message has them.
  const named = issues
    .slice(0, ISSUES_IN_MESSAGE)
    .map(({ path, message }) => (path.length > 0 ? `${nameOf(path)}: ${message}` : message));
  const more = all.length > named.length ? ` (and ${all.length - named.length} more)` : "";
  return new LonglineError(code, `${named.join("; ")}${more}`, { issues });
}
