/** An Allow or Disallow line. */
export interface RuleLine {
  allow: boolean;
  pattern: string;
}

interface Rule {
  allow: boolean;
  length: number;
  /** The text before the first `*`. */
  prefix: string;
  /** The text after each `*`. */
  pieces: string[];
  anchored: boolean;
  hasQuery: boolean;
}

/** Gives a function that judges a path with its query. The longest matching rule decides, and Allow wins a tie. */
export function compileRules(lines: RuleLine[]): (target: string) => boolean {
  const rules = lines.map(compile).sort((a, b) => b.length - a.length || Number(b.allow) - Number(a.allow));
  return (target) => {
    const plain = canonical(target).replaceAll("*", "%2A");
    if (plain === "/robots.txt") return true;
    const loose = loosenQuery(plain);
    return rules.find((rule) => matches(rule, rule.hasQuery ? loose : plain))?.allow ?? true;
  };
}

function compile({ allow, pattern }: RuleLine): Rule {
  const anchored = pattern.endsWith("$");
  const text = loosenQuery(canonical(anchored ? pattern.slice(0, -1) : pattern));
  const [prefix = "", ...pieces] = text.split(/\*+/);
  return { allow, length: text.length + Number(anchored), prefix, pieces, anchored, hasQuery: text.includes("?") };
}

/**
 * Gives each octet one spelling: unreserved characters bare, delimiters as they were written, all else escaped. `$` is
 * escaped, as a rule can match a literal `$` only that way, and so is `'`, as URL parsers escape it.
 */
function canonical(text: string): string {
  return text.replace(/%[\da-fA-F]{2}|[^\w.~:/?#[\]@!&()*+,;=-]/gu, (found) => {
    if (found.length < 3) return Buffer.from(found).toString("hex").toUpperCase().replace(/../g, "%$&");
    const character = String.fromCharCode(Number.parseInt(found.slice(1), 16));
    return /[\w.~-]/.test(character) ? character : found.toUpperCase();
  });
}

/** In a query, `:` and `/` delimit nothing, so RFC 9309 has `?to=https://a` equal `?to=https%3A%2F%2Fa`. */
function loosenQuery(text: string): string {
  const at = text.indexOf("?");
  return at < 0 ? text : text.slice(0, at) + text.slice(at).replaceAll("%3A", ":").replaceAll("%2F", "/");
}

/** Each piece takes its earliest place, which leaves the most room for the rest, so nothing is ever tried twice. */
function matches({ prefix, pieces, anchored }: Rule, target: string): boolean {
  if (!target.startsWith(prefix)) return false;
  let position = prefix.length;
  for (const [index, piece] of pieces.entries()) {
    if (anchored && index === pieces.length - 1)
      return target.length - piece.length >= position && target.endsWith(piece);
    const at = target.indexOf(piece, position);
    if (at < 0) return false;
    position = at + piece.length;
  }
  return !anchored || position === target.length;
}
