import { RE2JS } from "re2js";
import { LonglineError, messageOf } from "./errors.ts";

const MAX_PATTERN_LENGTH = 2_000;
/** Matching costs at most this many steps for each character of the text. */
const MAX_PROGRAM_SIZE = 5_000;

const SPECIAL_BESIDES_GLOB = /[\\^$+?()[\]{}|]/;

type Matcher = (text: string) => boolean;

/**
 * A pattern matches if it does as an unanchored regular expression or, when `*` and `.` are its
 * only special characters, as a glob. Matching takes time linear in the text.
 */
export function compilePathPattern(pattern: string): Matcher {
  if (pattern.length > MAX_PATTERN_LENGTH) throw refusal(pattern, `is longer than ${MAX_PATTERN_LENGTH} characters`);
  refuseBacktracking(pattern);
  const mayBeGlob = !SPECIAL_BESIDES_GLOB.test(pattern);
  if (mayBeGlob && !/[*.]/.test(pattern)) return (text) => text.includes(pattern);
  if (!mayBeGlob || !pattern.includes("*")) return compileRegex(pattern, pattern);

  if (pattern.startsWith("**")) {
    const instead = pattern.replace(/^[*/]*\*/, "*").replace(/^\*\/(?=[^*]*$)/, "/");
    const advice = `Patterns already match at any depth, so write "${instead}"`;
    throw refusal(pattern, `is not a regular expression, and a glob may not start with **. ${advice}`);
  }
  const asGlob = compileRegex(globToRegex(pattern), pattern);
  // A star with nothing to repeat is not a valid regular expression.
  if (pattern.startsWith("*") || pattern.includes("**")) return asGlob;
  const asRegex = compileRegex(pattern, pattern);
  return (text) => asRegex(text) || asGlob(text);
}

function compileRegex(source: string, pattern: string): Matcher {
  let regex: RE2JS;
  try {
    regex = RE2JS.compile(RE2JS.translateRegExp(source), RE2JS.LOOKBEHINDS);
  } catch (error) {
    throw refusal(pattern, `is neither a regular expression nor a glob (${messageOf(error)})`);
  }
  if (regex.programSize() > MAX_PROGRAM_SIZE) throw refusal(pattern, "is too complex; use smaller repeat counts");
  return (text) => regex.test(text);
}

/** Checked before compiling, since re2js would read some of these as plain text. */
function refuseBacktracking(pattern: string): void {
  const syntax = pattern.replace(/\\[^1-9k]/g, "_").replace(/\[[^\]]*\]/g, "_");
  if (/\(\?[=!]/.test(syntax)) {
    throw refusal(pattern, "uses a lookahead, which cannot run in bounded time; use excludePaths to leave paths out");
  }
  if (/\\[1-9k]/.test(syntax)) throw refusal(pattern, "uses a backreference, which cannot run in bounded time");
}

/**
 * A glob covers whole segments up to the end of the path, and starts at the root if it starts with
 * a slash. `*` stays within a segment; `**` and a final `*` do not. The text may be a whole URL.
 */
function globToRegex(glob: string): string {
  const body = glob.replace(/\/\*\*+(?=\/|$)|\*+|\./g, (part, index: number) => {
    if (part === ".") return "\\.";
    if (part.startsWith("/")) return "(?:/.*)?";
    return part === "*" && index < glob.length - 1 ? "[^/]*" : ".*";
  });
  const start = glob.startsWith("/") ? "^(?:https?://[^/]*)?" : "(?:^|/)";
  return `${start}${body}/?(?:[?#].*)?$`;
}

function refusal(pattern: string, cause: string): LonglineError {
  const shown = pattern.length > 200 ? `${pattern.slice(0, 200)}…` : pattern;
  return new LonglineError("invalid_request", `The pattern "${shown.toWellFormed()}" ${cause}.`);
}
