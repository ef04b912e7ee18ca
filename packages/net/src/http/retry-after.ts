// All three forms of HTTP date have a month's name and a time. `Date.parse` alone would also accept "-1" or "soon 5".
const HTTP_DATE = /\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\b.{1,12}\d\d:\d\d:\d\d/i;

/** The wait that a `Retry-After` header asks for, in milliseconds, or null if it cannot be read. */
export function parseRetryAfter(value: string | undefined, now = Date.now()): number | null {
  const text = value?.trim() ?? "";
  if (/^\d+(\.\d+)?$/.test(text)) return Math.min(Math.round(Number(text) * 1000), Number.MAX_SAFE_INTEGER);
  if (!HTTP_DATE.test(text)) return null;
  // The asctime form names no zone, and means GMT.
  const time = Date.parse(/([a-z]|[+-]\d{4})$/i.test(text) ? text : `${text} GMT`);
  return Number.isNaN(time) ? null : Math.max(0, time - now);
}
