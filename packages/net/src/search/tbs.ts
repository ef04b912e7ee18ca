import type { SearchQuery } from "@longline/core";

type TimeFilter = Pick<SearchQuery, "period" | "newestFirst">;

export const DAY_MS = 86_400_000;
const UNITS_MS: Record<string, number> = {
  s: 1_000,
  n: 60_000,
  h: 3_600_000,
  d: DAY_MS,
  w: 7 * DAY_MS,
  m: 30 * DAY_MS,
  y: 365 * DAY_MS,
};
const PART = /^(?:qdr:[snhdwmy](?:[1-9]\d{0,3})?|qdr:a|sbd:[01]|cdr:1|cd_(?:min|max):[\d/]*)$/;

/** Reads Google's `tbs`, or gives null if any part of it is not understood. Days are those of UTC. */
export function parseTbs(tbs: string, now: Date): TimeFilter | null {
  const parts = tbs.split(",").flatMap((part) => part.trim().toLowerCase() || []);
  if (!parts.every((part) => PART.test(part))) return null;
  const values = new Map(parts.map((part) => part.split(":") as [string, string]));
  if (values.size < parts.length) return null;

  const order = values.get("sbd") === "1" ? { newestFirst: true } : {};
  const recent = values.get("qdr");
  if (values.has("cdr") || values.has("cd_min") || values.has("cd_max")) {
    const period = recent ? null : customPeriod(values.get("cd_min"), values.get("cd_max"));
    return period && { period, ...order };
  }
  const unitMs = recent && UNITS_MS[recent.charAt(0)];
  if (!unitMs) return order;
  const fromMs = now.getTime() - unitMs * Number(recent.slice(1) || 1);
  return { period: { from: new Date(Math.max(0, fromMs)) }, ...order };
}

/** Both days are included. */
function customPeriod(first: string | undefined, last: string | undefined): NonNullable<SearchQuery["period"]> | null {
  const from = first ? parseDay(first) : undefined;
  const lastDay = last ? parseDay(last) : undefined;
  if (from === null || lastDay === null || !(from || lastDay)) return null;
  if (from && lastDay && from > lastDay) return null;
  return { ...(from && { from }), ...(lastDay && { to: new Date(lastDay.getTime() + DAY_MS - 1) }) };
}

function parseDay(text: string): Date | null {
  if (!/^\d\d?\/\d\d?\/[1-9]\d{3}$/.test(text)) return null;
  const [month = 0, day = 0, year = 0] = text.split("/").map(Number);
  const date = new Date(Date.UTC(year, month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date : null;
}
