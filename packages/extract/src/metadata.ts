import { MAX_URL_LENGTH, type PageMetadata, parseLink, type ServerMetadata } from "@longline/core";
import type { CheerioAPI } from "cheerio/slim";
import { findOwn } from "./parse.ts";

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

// Typed so that a new server field cannot be forgotten here.
const SERVER_FIELDS: Record<keyof ServerMetadata, true> = {
  scrapeId: true,
  sourceURL: true,
  url: true,
  statusCode: true,
  contentType: true,
  error: true,
  proxyUsed: true,
  creditsUsed: true,
  renderedWith: true,
  elapsedMs: true,
};

/** Clients convert between camelCase and snake_case, so every spelling of a field's name is taken. */
const fold = (name: string) => name.toLowerCase().replace(/[_-]/g, "");
const RESERVED_NAMES = new Set(
  [
    ...Object.keys({ ...SERVER_FIELDS, ...TEXT_FIELDS, ...URL_FIELDS }),
    ...["title", "language", "canonicalUrl", "favicon", "ogLocaleAlternate"],
    ...["cacheState", "cachedAt", "numPages", "timezone", "concurrencyLimited", "concurrencyQueueDurationMs"],
  ].map(fold),
);

type Tag = { name: string; value: string };

const tidyValue = (text = "") => text.replace(/\s+/g, " ").trim().slice(0, MAX_VALUE_LENGTH).toWellFormed();

/** What the page says about itself: the named fields, then every other meta tag under its own name. */
export function readMetadata(
  $: CheerioAPI,
  baseUrl: string | undefined,
): { metadata: PageMetadata; warnings: string[] } {
  const tags = readTags($);
  const others = tags.filter(({ name }) => !RESERVED_NAMES.has(fold(name)) && !(name in Object.prototype));
  const kept = withinLimits(others);
  const metadata: PageMetadata = {};
  for (const [field, value] of Object.entries(namedFields($, tags, baseUrl))) {
    if (value?.length) metadata[field] = value;
  }
  for (const [name, group] of Map.groupBy(kept, (tag) => tag.name)) {
    metadata[name] = group.length === 1 ? group[0]?.value : group.map(({ value }) => value);
  }
  const lost = others.length - kept.length;
  return { metadata, warnings: lost > 0 ? [`Metadata is over its size limit: ${lost} meta tags were left out.`] : [] };
}

function readTags($: CheerioAPI): Tag[] {
  return findOwn($, "meta[content]").flatMap(({ attribs }) => {
    const value = tidyValue(attribs.content);
    const names = new Set([attribs.name, attribs.property, attribs.itemprop].map((name) => name?.trim() ?? ""));
    return [...names].filter((name) => name && value).map((name) => ({ name, value }));
  });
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

function namedFields($: CheerioAPI, tags: Tag[], baseUrl: string | undefined) {
  const byName = Map.groupBy(tags, ({ name }) => name.toLowerCase());
  const valuesOf = (...names: string[]) => names.flatMap((name) => byName.get(name) ?? []).map(({ value }) => value);
  const attribute = (selector: string, name: string) => findOwn($, selector)[0]?.attribs[name]?.trim();
  const absolute = (href: string | undefined) => (href ? parseLink(href, baseUrl)?.href : undefined);

  const fields: Record<string, string | string[] | undefined> = {
    title: tidyValue($(findOwn($, "title").slice(0, 1)).text()) || valuesOf("title", "og:title")[0],
    language: tidyValue(
      attribute("html", "lang") ||
        attribute("html", "xml:lang") ||
        attribute("meta[http-equiv=content-language i]", "content") ||
        valuesOf("language")[0],
    ),
    canonicalUrl: absolute(attribute("link[rel~=canonical i][href]", "href")),
    favicon: absolute(attribute("link[rel~=icon i][href]", "href")),
    ogLocaleAlternate: withinLimits(byName.get("og:locale:alternate") ?? []).map(({ value }) => value),
  };
  for (const [field, names] of Object.entries(TEXT_FIELDS)) {
    const values = valuesOf(...names);
    fields[field] = JOINED_FIELDS.has(field) ? tidyValue([...new Set(values)].join(", ")) : values[0];
  }
  for (const [field, names] of Object.entries(URL_FIELDS)) fields[field] = absolute(valuesOf(...names)[0]);
  return fields;
}
