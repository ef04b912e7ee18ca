import { cleanDeep } from "@longline/core/light";
import type { Element } from "domhandler";
import { decodeHTMLStrict } from "entities/decode";
import { textOf } from "./html/tree.ts";

const MAX_BLOCKS = 100;
const MAX_TOTAL_LENGTH = 256 * 1_024;
const MAX_DEPTH = 32;

/** Types that describe the page itself, best first, and not its site, publisher or comments. */
const OWN_TYPES = [/(?:Article|Posting|Report|Recipe|HowTo)$/, /^(?:Product|ProductGroup|Event|Course|Book)$/, /Page$/];
const STRING = /"(?:[^"\\]|\\[\s\S])*"?/.source;
const STRING_OR_COMMENT = new RegExp(String.raw`(${STRING})|/\*[\s\S]*?(?:\*/|$)|//.*`, "g");
const STRING_OR_LAST_COMMA = new RegExp(String.raw`(${STRING})|,(?=\s*[\]}])`, "g");

type Thing = Record<string, unknown>;

const isThing = (value: unknown): value is Thing => typeof value === "object" && value !== null;
const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : [value]);

/** The objects in the page's JSON-LD scripts. One that cannot be read is left out. */
export function readJsonLd(scripts: Element[]): { blocks: Thing[]; warnings: string[] } {
  const blocks: Thing[] = [];
  let room = MAX_TOTAL_LENGTH;
  let lost = 0;
  for (const script of scripts) {
    if (!/^\s*application\/ld\+json/i.test(script.attribs.type ?? "")) continue;
    const json = textOf(script);
    if (json.length > room) {
      lost += 1;
      continue;
    }
    room -= json.length;
    for (const block of listOf(parse(json) ?? parse(repair(json)))) {
      if (!isThing(block) || Array.isArray(block)) continue;
      if (blocks.length >= MAX_BLOCKS || isDeeperThan(block, MAX_DEPTH)) lost += 1;
      else blocks.push(/\\u(?:0000|d[89a-f])/i.test(json) ? cleanDeep(block) : block);
    }
  }
  return { blocks, warnings: lost > 0 ? [`JSON-LD is over its size limit: ${lost} blocks were left out.`] : [] };
}

function parse(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

/** Mends what templates get wrong: wrappers, comments, trailing commas, and line breaks or bad escapes in strings. */
function repair(json: string): string {
  const mended = json
    .replace(/<!\[CDATA\[/g, "")
    .replace(STRING_OR_COMMENT, "$1")
    .replace(STRING_OR_LAST_COMMA, (_, text = "") => repairString(text))
    .replace(/\]\]>\s*$/, "");
  const end = Math.max(mended.lastIndexOf("}"), mended.lastIndexOf("]"));
  return mended.slice(Math.max(mended.search(/[[{]/), 0), end + 1);
}

function repairString(text: string): string {
  return text.replace(/\\(?:["\\/bfnrt]|u[\da-fA-F]{4})|\\'?|[^ -\uffff]/g, (piece) => {
    if (piece === "\\'") return "'";
    return piece.length > 1 ? piece : JSON.stringify(piece).slice(1, -1);
  });
}

function isDeeperThan(value: Thing, depth: number): boolean {
  if (depth === 0) return true;
  for (const key in value) {
    const item = value[key];
    if (isThing(item) && isDeeperThan(item, depth - 1)) return true;
  }
  return false;
}

/** The metadata fields that JSON-LD can stand in for. */
export function fieldsOfJsonLd(blocks: Thing[]): [field: string, value: string][] {
  const things = blocks
    .flatMap((block) => [block, ...listOf(block["@graph"]), ...listOf(block.mainEntity)])
    .filter(isThing);
  const own = OWN_TYPES.flatMap((pattern) =>
    things.filter((thing) => listOf(thing["@type"]).some((type) => typeof type === "string" && pattern.test(type))),
  );
  const named = new Map(things.filter(({ name }) => name).map((thing) => [thing["@id"], thing.name]));
  named.delete(undefined);
  const textIn = (value: unknown) => (typeof value === "string" ? value.trim() : "");
  const nameOf = (author: unknown) => textIn(isThing(author) ? (author.name ?? named.get(author["@id"])) : author);

  const readers: [string, (thing: Thing) => string][] = [
    ["author", ({ author }) => [...new Set(listOf(author).map(nameOf))].filter(Boolean).join(", ")],
    ["publishedTime", (thing) => textIn(thing.datePublished)],
    ["modifiedTime", (thing) => textIn(thing.dateModified)],
    ["description", (thing) => textIn(thing.description)],
  ];
  const fields: [string, string][] = [];
  for (const [field, read] of readers) {
    const thing = own.find(read);
    if (thing) fields.push([field, decodeHTMLStrict(read(thing))]);
  }
  return fields;
}
