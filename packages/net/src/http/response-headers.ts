import type { ResponseHeaders } from "./types.ts";
import type { Field } from "./wire/types.ts";

// When one of these is repeated, joining the values would make it unreadable.
const FIRST_COUNTS = new Set(["content-length", "etag", "last-modified", "location", "refresh", "retry-after"]);

export function headersOf(fields: Field[]): { headers: ResponseHeaders; setCookies: string[] } {
  const headers: ResponseHeaders = {};
  const setCookies: string[] = [];
  for (const [written, value] of fields) {
    const name = written.toLowerCase();
    const earlier = Object.hasOwn(headers, name) ? headers[name] : undefined;
    if (name === "set-cookie") setCookies.push(value);
    if (!earlier) headers[name] = value;
    else if (!FIRST_COUNTS.has(name)) headers[name] = `${earlier}, ${value}`;
  }
  if (headers["content-type"]?.includes(",")) headers["content-type"] = lastContentType(headers["content-type"]);
  return { headers, setCookies };
}

/** As in a browser, the last type counts, with the charset of an earlier one that is the same. */
function lastContentType(list: string): string {
  let [chosen, chosenType, charset] = [list, "", ""];
  for (const item of list.match(/(?:"[^"]*"?|[^,"])+/g) ?? []) {
    const type = /^\s*([\w.+-]+\/[\w.+-]+)/.exec(item)?.[1]?.toLowerCase();
    if (!type) continue;
    const own = /;\s*charset=[^;]+/i.exec(item)?.[0];
    charset = own ?? (type === chosenType ? charset : "");
    chosen = item.trim() + (own ? "" : charset);
    chosenType = type;
  }
  return chosen;
}
