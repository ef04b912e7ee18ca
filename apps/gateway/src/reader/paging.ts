import { z } from "zod";
import { wholeText } from "../input/fields.ts";

export const DEFAULT_LIMIT = 20;
const MAX_LIMIT = 100;

export const PageQuery = z
  .object({
    skip: wholeText(0),
    // Refused rather than clamped: a caller who adds its own limit to `skip` would miss results.
    limit: wholeText(1).refine((limit) => limit <= MAX_LIMIT, `must be at most ${MAX_LIMIT}`),
  })
  .partial();

/** `self` is the list's absolute URL, with any filters in its query. */
export function paginationOf(page: { total: number; skip: number; limit: number }, self: string) {
  const { total, skip, limit } = page;
  if (skip + limit >= total) return { ...page, hasMore: false };
  const next = new URL(self);
  next.searchParams.set("skip", String(skip + limit));
  next.searchParams.set("limit", String(limit));
  return { ...page, hasMore: true, next: next.href };
}
