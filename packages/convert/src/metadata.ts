import type { PageMetadata, ServerMetadata } from "@longline/core";
import { MAX_URL_LENGTH, parseLink } from "@longline/core/light";
import type { ChildNode, Document, Element, ParentNode } from "domhandler";
import { isElement, textOf } from "./html/tree.ts";
import { fieldsOfJsonLd, readJsonLd } from "./json-ld.ts";
import { findLinking, isLive, mayLink } from "./links.ts";
import { withQueryIn } from "./query-charset.ts";
import { type Candidates, noCandidates, noteCandidate } from "./scripts/candidates.ts";

const MAX_TAGS = 500;
const MAX_NAME_LENGTH = 200;
const MAX_VALUE_LENGTH = MAX_URL_LENGTH;
const MAX_TOTAL_LENGTH = 128 * 1_024;

/** Fields that hold one string: the first value of the first of their tags that the page has. */
const TEXT_FIELDS = {
  description: ["description"],
  keywords: ["keywords"],
  robots: ["robots"],
  ogTitle: ["og:title"],
  ogDescription: ["og:description"],
  ogSiteName: ["og:site_name"],
  ogLocale: ["og:locale"],
  ogDeterminer: ["og:determiner"],
  publishedTime: ["article:published_time", "datepublished", "published_time"],
  modifiedTime: ["article:modified_time", "datemodified", "og:updated_time", "modified_time"],
  articleSection: ["article:section"],
  articleTag: ["article:tag"],
  dcDate: ["dc.date"],
  dcDateCreated: ["dc.date.created"],
  dcDescription: ["dc.description"],
  dcSubject: ["dc.subject"],
  dcType: ["dc.type"],
  dcTermsAudience: ["dcterms.audience"],
  dcTermsCreated: ["dcterms.created"],
  dcTermsKeywords: ["dcterms.keywords"],
  dcTermsSubject: ["dcterms.subject"],
  dcTermsType: ["dcterms.type"],
};

/** Their values add up, so repeats are joined: a second `robots` tag may be the one that says `noindex`. */
const JOINED_FIELDS = new Set(["keywords", "robots", "articleTag"]);

const URL_FIELDS = {
  ogUrl: ["og:url"],
  ogImage: ["og:image", "og:image:url", "og:image:secure_url"],
  ogAudio: ["og:audio"],
  ogVideo: ["og:video", "og:video:url"],
};

const FIELD_TAGS = new Set(Object.values({ ...TEXT_FIELDS, ...URL_FIELDS }).flat());

// Typed so that a new server field cannot be forgotten here.
const SERVER_FIELDS: Record<keyof ServerMetadata, true> = {
  scrapeId: true,
  sourceURL: true,
  url: true,
  statusCode: true,
  contentType: true,
  error: true,
  proxyUsed: true,
  proxyMode: true,
  proxyEscalated: true,
  creditsUsed: true,
  cacheState: true,
  cachedAt: true,
  renderedWith: true,
  elapsedMs: true,
  quality: true,
  outcome: true,
  contentHash: true,
  fetchedAt: true,
  crawlDepth: true,
  linkedFrom: true,
  customId: true,
  custom: true,
};

/** Clients convert between camelCase and snake_case, so every spelling of a field's name is reserved. */
const fold = (name: string) => name.toLowerCase().replace(/[_-]/g, "");
const RESERVED_NAMES = new Set(
  [
    ...Object.keys({ ...SERVER_FIELDS, ...TEXT_FIELDS, ...URL_FIELDS }),
    ...["title", "language", "canonicalUrl", "favicon", "ogLocaleAlternate", "jsonLd"],
    ...["numPages", "timezone", "concurrencyLimited", "concurrencyQueueDurationMs"],
  ].map(fold),
);

type Tag = { name: string; value: string };

const tidyValue = (text = "") =>
  text
    .replace(/\s{2,}|[^\S ]/g, " ")
    .trim()
    .slice(0, MAX_VALUE_LENGTH)
    .toWellFormed();

/** The elements in which a page describes itself, and those that show other documents. */
type Declarations = Record<"html" | "base" | "title" | "meta" | "link" | "script" | "frames", Element[]>;

export interface Description {
  /** The named fields, then every other meta tag under its own name. */
  metadata: PageMetadata;
  /** What relative URLs resolve against: the first `<base href>` if it is usable, else the page's own URL. */
  baseUrl: string | undefined;
  declared: Declarations;
  warnings: string[];
  /** What the same walk found for `readScripts`. */
  candidates: Candidates;
  /** And every element that can lead to another page, in order. Whatever adds to the tree must unset it. */
  linking: Element[] | undefined;
}

/** Reads what the page says about itself. */
export function readMetadata(root: Document, pageUrl: string, charset?: string): Description {
  const declared: Declarations = { html: [], base: [], title: [], meta: [], link: [], script: [], frames: [] };
  const candidates = noCandidates();
  const linking: Element[] = [];
  findDeclarations(root, declared, candidates, linking);
  const ownUrl = URL.parse(pageUrl)?.href;
  const baseHref = declared.base.find(({ attribs }) => attribs.href !== undefined)?.attribs.href;
  const baseUrl =
    (baseHref === undefined ? undefined : parseLink(withQueryIn(charset, baseHref), ownUrl)?.href) ?? ownUrl;

  const tags = readTags(declared.meta);
  const others = tags.filter(({ name }) => !RESERVED_NAMES.has(fold(name)) && !(name in Object.prototype));
  const kept = withinLimits(others);
  const metadata: PageMetadata = {};
  for (const [field, value] of namedFields(declared, tags, baseUrl, charset)) {
    if (value?.length) metadata[field] = value;
  }
  for (const [name, group] of Map.groupBy(kept, (tag) => tag.name)) {
    metadata[name] = group.length === 1 ? group[0]?.value : group.map(({ value }) => value);
  }

  const { blocks, warnings } = readJsonLd(declared.script);
  if (blocks.length > 0) metadata.jsonLd = blocks;
  for (const [field, value] of fieldsOfJsonLd(blocks)) metadata[field] ??= tidyValue(value);
  const lost = others.length - kept.length;
  if (lost > 0) warnings.push(`Metadata is over its size limit: ${lost} meta tags were left out.`);
  return { metadata, baseUrl, declared, candidates, linking, warnings };
}

function findDeclarations(parent: ParentNode, found: Declarations, candidates: Candidates, linking: Element[]): void {
  const { children } = parent;
  for (let at = 0; at < children.length; at++) {
    const child = children[at] as ChildNode;
    if (!isElement(child)) continue;
    const { name } = child;
    // Most elements are of these few, which spares them the other tests.
    if (name === "div" || name === "a" || name === "span" || name === "li" || name === "p") {
      if (name === "a") linking.push(child);
      else noteCandidate(child, candidates);
      findDeclarations(child, found, candidates, linking);
      continue;
    }
    if (mayLink(name)) linking.push(child);
    if (name === "meta" || name === "link" || name === "script") found[name].push(child);
    else if (name === "title" || name === "base" || name === "html") found[name].push(child);
    else if (name === "iframe" || name === "frame" || name === "embed" || name === "object") found.frames.push(child);
    else if (name !== "img" && name !== "option" && name !== "br" && name !== "input" && name !== "style")
      noteCandidate(child, candidates);
    if (child.children.length === 0) continue;
    if (name !== "svg" && name !== "math" && name !== "template") findDeclarations(child, found, candidates, linking);
    else if (isLive(child)) findLinking(child, linking);
  }
}

function readTags(elements: Element[]): Tag[] {
  const tags: Tag[] = [];
  for (const { attribs } of elements) {
    const value = tidyValue(attribs.content);
    if (!value) continue;
    const name = attribs.name?.trim();
    const property = attribs.property?.trim();
    const itemprop = attribs.itemprop?.trim();
    if (name) tags.push({ name, value });
    if (property && property !== name) tags.push({ name: property, value });
    if (itemprop && itemprop !== name && itemprop !== property) tags.push({ name: itemprop, value });
  }
  return tags;
}

function withinLimits(tags: Tag[]): Tag[] {
  let length = 0;
  return tags
    .filter(({ name }) => name.length <= MAX_NAME_LENGTH)
    .slice(0, MAX_TAGS)
    .filter(({ name, value }) => {
      length += name.length + value.length;
      return length <= MAX_TOTAL_LENGTH;
    });
}

function namedFields(declared: Declarations, tags: Tag[], baseUrl: string | undefined, charset?: string) {
  const byName = Map.groupBy(tags, ({ name }) => name.toLowerCase());
  const firstOf = (names: string[]) => byName.get(names.find((name) => byName.has(name)) ?? "")?.[0]?.value;
  const allOf = (names: string[]) => names.flatMap((name) => byName.get(name) ?? []).map(({ value }) => value);
  const absolute = (href: string | undefined) =>
    href?.trim() ? parseLink(withQueryIn(charset, href), baseUrl)?.href : undefined;
  const linked = (rel: RegExp) =>
    absolute(declared.link.find(({ attribs }) => attribs.href && rel.test(attribs.rel ?? ""))?.attribs.href);
  const [title] = declared.title;
  const html = declared.html[0]?.attribs ?? {};
  const header = declared.meta.find(({ attribs }) => attribs["http-equiv"]?.toLowerCase() === "content-language");

  const fields: [string, string | string[] | undefined][] = [
    ["title", tidyValue(title && textOf(title)) || firstOf(["title", "og:title"])],
    ["language", tidyValue(html.lang?.trim() || html["xml:lang"] || header?.attribs.content || firstOf(["language"]))],
    ["canonicalUrl", linked(/(?:^|\s)canonical(?:\s|$)/i)],
    ["favicon", linked(/(?:^|\s)icon(?:\s|$)/i)],
    ["ogLocaleAlternate", withinLimits(byName.get("og:locale:alternate") ?? []).map(({ value }) => value)],
  ];
  if (!tags.some(({ name }) => FIELD_TAGS.has(name.toLowerCase()))) return fields;
  for (const [field, names] of Object.entries(TEXT_FIELDS)) {
    fields.push([field, JOINED_FIELDS.has(field) ? tidyValue([...new Set(allOf(names))].join(", ")) : firstOf(names)]);
  }
  for (const [field, names] of Object.entries(URL_FIELDS)) fields.push([field, absolute(firstOf(names))]);
  return fields;
}
