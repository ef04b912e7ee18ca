import type { Found } from "./xml.ts";

// JSON is parsed in one piece, which holds up the process.
const MAX_LENGTH = 8 * 2 ** 20;

export const isJsonFeed = (text: string): boolean =>
  /^\s*\{/.test(text) && /"version"\s*:\s*"https?:[\\/]+jsonfeed\.org/.test(text.slice(0, 8_192));

export function readJsonFeed(text: string, found: Found): void {
  let feed: { items?: unknown; next_url?: unknown };
  try {
    feed = text.length > MAX_LENGTH ? {} : JSON.parse(text);
  } catch {
    return;
  }
  for (const item of Array.isArray(feed.items) ? feed.items : []) {
    const url: unknown = item?.url ?? (/^https?:/.test(item?.id) ? item.id : undefined);
    if (typeof url === "string") found("pages", url);
  }
  if (typeof feed.next_url === "string") found("next", feed.next_url);
}
