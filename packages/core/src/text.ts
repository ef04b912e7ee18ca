/** Drops NULs and replaces lone surrogates: Postgres and strict JSON readers refuse both. */
export function cleanText(text: string): string {
  return (text.includes("\0") ? text.replaceAll("\0", "") : text).toWellFormed();
}

/** A copy of a JSON value with `cleanText` applied to every string and key. */
export function cleanDeep<T>(value: T): T {
  if (typeof value === "string") return cleanText(value) as T;
  if (Array.isArray(value)) return value.map(cleanDeep) as T;
  if (value === null || typeof value !== "object") return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [cleanText(key), cleanDeep(item)])) as T;
}

/** Joins sentences into one `warning`, or gives none. */
export function joinWarnings(warnings: (string | undefined)[]): string | undefined {
  return [...new Set(warnings.filter(Boolean))].join(" ") || undefined;
}
