import { parseLink, parseTargetUrl, withoutLogin } from "@longline/core";
import { sql } from "drizzle-orm";
import type { SkippedUrl } from "../commit/visit-record.ts";
import type { NewPage, PageRole, PageState } from "../frontier/page.ts";
import { arrayOf, type Sql } from "../sql.ts";
import { keyOfLink, shortened } from "./save-skips.ts";

interface Kept {
  url: string;
  role: PageRole;
  state: PageState;
}

/**
 * A link to where another of the crawl's URLs leads. Had the link come first, that other URL would be the duplicate, so
 * the count is the same in either order.
 */
export const coveredLink = ({ url, linkedFrom }: Pick<SkippedUrl, "url" | "linkedFrom">): SkippedUrl => ({
  url,
  linkedFrom,
  reason: "duplicate",
  detail: "Another URL leads to it, and gave its result.",
});

/** The links that are another URL for a page of the frontier. `kept` has the frontier's rows, by key. */
export function duplicatesAmong(found: NewPage[], kept: Map<string, Kept>, landedUrl: string | null): SkippedUrl[] {
  return found.flatMap((link): SkippedUrl[] => {
    const row = kept.get(link.key);
    if (!row || link.role === "sitemap" || link.url === landedUrl) return [];
    if (row.state === "covered") return [coveredLink(link)];
    if (row.url === link.url) return [];
    // A start URL is stored as it was typed.
    const url = withoutLogin((row.role === "start" && parseLink(parseTargetUrl(row.url).href)?.href) || row.url);
    if (url === withoutLogin(link.url)) return [];
    return [
      { url: link.url, linkedFrom: link.linkedFrom, reason: "duplicate", detail: `It is the same page as ${url}` },
    ];
  });
}

/** A spelling that was left out as a duplicate is fetched after all, so its example now names the dead one. */
export async function swapDuplicates(tx: Sql, jobId: string, swaps: { dead: string; next: string }[]): Promise<void> {
  if (swaps.length === 0) return;
  const keys = arrayOf(swaps, "uuid", ({ next }) => keyOfLink(next));
  await tx.execute(sql`
    update skipped_urls set url = swap.dead, detail = 'It gave no page, so another spelling of it was tried.'
    from unnest(${keys}, ${arrayOf(swaps, "text", ({ dead }) => shortened(withoutLogin(dead)))}) as swap (key, dead)
    where job_id = ${jobId} and skipped_urls.key = any(${keys}) and skipped_urls.key = swap.key and url is not null`);
}
