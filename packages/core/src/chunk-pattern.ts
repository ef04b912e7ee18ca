import { RE2JS } from "re2js";
import { LonglineError, messageOf } from "./errors.ts";

/** One search costs at most this many steps for each character of the text. */
const MAX_PROGRAM_SIZE = 2_000;

/** Compiles the pattern that chunks are split at. `^` and `$` match at every line. Throws `invalid_request`. */
export function compileChunkPattern(pattern: string): (text: string) => Iterable<{ start: number; end: number }> {
  // Checked before compiling, since re2js would read some of these as plain text.
  const syntax = pattern.replace(/\\[^1-9k]/g, "_").replace(/\[[^\]]*\]/g, "_");
  if (/\(\?[=!]|\\[1-9k]/.test(syntax)) {
    throw refusal("uses a lookahead or a backreference, which cannot run in bounded time");
  }
  let regex: RE2JS;
  try {
    regex = RE2JS.compile(RE2JS.translateRegExp(pattern), RE2JS.MULTILINE | RE2JS.LOOKBEHINDS);
  } catch (error) {
    throw refusal(`is not a regular expression (${messageOf(error)})`);
  }
  if (regex.programSize() > MAX_PROGRAM_SIZE) throw refusal("is too complex; use smaller repeat counts");

  return function* matchesIn(text) {
    const matcher = regex.matcher(text);
    while (matcher.find()) yield { start: matcher.start(), end: matcher.end() };
  };
}

const refusal = (cause: string) => new LonglineError("invalid_request", `The chunk pattern ${cause}.`);
