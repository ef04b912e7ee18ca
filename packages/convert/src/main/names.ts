import type { Element } from "domhandler";
import { isUnmarked } from "../html/nodes.ts";
import { FAMILY_OF_TOKEN } from "./context.ts";
import { forEachToken, hashTokens, TokenTable, type TokenVisitor } from "./tokens.ts";

/** What an element's class, id and labels say of it. */
interface Naming {
  families: number;
  /** The lowest and the highest of their words' scores. */
  worst: number;
  best: number;
  /** The hash of the first word of its class. */
  first: number;
}

export const NAMELESS: Naming = { families: 0, worst: 0, best: 0, first: 0 };

// `has-sidebar` is no sidebar, and `tag-cookies` is a post about baking.
const QUALIFIERS = new TokenTable(
  "has with without no not tag category format overflow backface".split(" ").map((word) => [word, 1]),
);
// These elements take their id from their own text, and a section on cookies is not a cookie banner.
const NAMED_AFTER_TEXT = /^(h\d|dt|section)$/;

/** An element's names other than its class. */
export function otherNamesOf({ name, attribs }: Element): string {
  const isSlug = attribs.id !== undefined && NAMED_AFTER_TEXT.test(name) && (name !== "section" || !attribs.class);
  let names = isSlug ? "" : (attribs.id ?? "");
  if (attribs.itemprop) names += ` ${attribs.itemprop}`;
  if (attribs["data-testid"]) names += ` ${attribs["data-testid"]}`;
  if (attribs["aria-label"] && name !== "a") names += ` ${attribs["aria-label"]}`;
  return names;
}

/** Visits the words of some names, leaving out those that describe something else. */
export function forEachName(text: string, visit: TokenVisitor): void {
  let mutedUntil = -1;
  forEachToken(text, (hash, start, end) => {
    if (start < mutedUntil) return;
    visit(hash, start, end);
    if (!QUALIFIERS.get(hash)) return;
    const space = text.indexOf(" ", end);
    mutedUntil = space < 0 ? text.length : space;
  });
}

const LONGEST_QUICK_NAMES = 1_024;
const nameHashes = new Int32Array(LONGEST_QUICK_NAMES + 1);

function addWord(naming: Naming, hash: number, lexicon: TokenTable): void {
  const score = lexicon.get(hash);
  if (score < naming.worst) naming.worst = score;
  else if (score > naming.best) naming.best = score;
  naming.families |= FAMILY_OF_TOKEN.get(hash);
  naming.first ||= hash;
}

function readNames(text: string, from: Naming, lexicon: TokenTable): Naming {
  const naming = { families: from.families, worst: from.worst, best: from.best, first: from.first };
  if (text.length <= LONGEST_QUICK_NAMES) {
    const count = hashTokens(text, nameHashes);
    let at = 1;
    for (; at <= count && !QUALIFIERS.get(nameHashes[at] as number); at++) {
      addWord(naming, nameHashes[at] as number, lexicon);
    }
    if (at > count) return naming;
  }
  // A qualifier needs to know where its name ends. A word that is added again changes nothing.
  forEachName(text, (hash) => addWord(naming, hash, lexicon));
  return naming;
}

/** Gives a reader of names for one page, on which most classes come again and again. */
export function createNameReader(lexicon: TokenTable): (element: Element) => Naming {
  const byClass = new Map<string, Naming>();

  return (element) => {
    const classes = element.attribs.class;
    let naming = classes ? byClass.get(classes) : NAMELESS;
    if (!naming) {
      naming = readNames(classes ?? "", NAMELESS, lexicon);
      byClass.set(classes ?? "", naming);
    }
    const others = isUnmarked(element) ? "" : otherNamesOf(element);
    if (!others) return naming;
    const whole = readNames(others, naming, lexicon);
    whole.first = naming.first;
    return whole;
  };
}
