import { cleanText, MAX_URL_LENGTH, normaliseUrl, type SearchHit, type SearchSource } from "@longline/core";
import { isHttp, withoutCredentials } from "../urls.ts";

export type Row = Omit<SearchHit, "position">;

const DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:?\d\d)?)?$/;
const SIZE = /\b([1-9]\d{0,5}) ?[x×] ?([1-9]\d{0,5})\b/i;

/** One of SearXNG's `results`, or null if it is of no use. Engines fill them in as they please. */
export function readRow(result: unknown, source: SearchSource): Row | null {
  if (typeof result !== "object" || result === null) return null;
  const fields = result as Record<string, unknown>;
  const url = httpUrlOf(fields.url);
  if (!url) return null;

  // searx puts words such as "2 hours ago" in `publishedDate`, and the date in `pubdate`.
  const date = dateOf(fields.publishedDate) ?? dateOf(fields.pubdate);
  const row = { url, title: textOf(fields.title), description: textOf(fields.content), ...(date && { date }) };
  if (source === "web") return row;

  const imageUrl = httpUrlOf(fields.img_src) ?? httpUrlOf(fields.thumbnail_src) ?? httpUrlOf(fields.thumbnail);
  if (source === "news") return { ...row, ...(imageUrl && { imageUrl }) };
  if (!imageUrl) return null;
  // The size is that of the full image, not of a thumbnail.
  const size =
    httpUrlOf(fields.img_src) && (SIZE.exec(textOf(fields.resolution)) ?? SIZE.exec(textOf(fields.img_format)));
  return { ...row, imageUrl, ...(size && { imageWidth: Number(size[1]), imageHeight: Number(size[2]) }) };
}

/** The same for two spellings of one hit. A page can hold many images, and each is a hit. */
export function identityOf(row: Row, source: SearchSource): string {
  const url = new URL((source === "images" && row.imageUrl) || row.url);
  return normaliseUrl(url, { ignoreQueryParameters: false, deduplicateSimilarUrls: true });
}

export function textOf(value: unknown): string {
  return typeof value === "string" ? cleanText(value).replace(/\s+/g, " ").trim() : "";
}

function httpUrlOf(value: unknown): string | undefined {
  if (typeof value !== "string") return undefined;
  const url = URL.parse(value.trim().replace(/^\/\//, "https://"));
  return url && isHttp(url) && url.href.length <= MAX_URL_LENGTH ? withoutCredentials(url).href : undefined;
}

/** A time without a zone is taken as UTC. */
function dateOf(value: unknown): string | undefined {
  const [, day, time = "00:00", zone = "Z"] = DATE.exec(textOf(value)) ?? [];
  if (!day) return undefined;
  const date = new Date(`${day}T${time}${zone}`);
  return Number.isNaN(date.getTime()) ? undefined : date.toISOString();
}
