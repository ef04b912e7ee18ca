import { percentEncodeAfterEncoding } from "@exodus/bytes/whatwg.js";

/** The ASCII characters that a browser escapes in the query of an http(s) URL. */
const ESCAPED_IN_QUERY = " \"#'<>";
const NOT_ASCII = /[^\0-\x7f]/;
const OTHER_SCHEME = /^\s*(?!https?:)[a-z][a-z\d+.-]*:/i;

/** The charset of the queries of a page in this encoding. None stands for UTF-8, which UTF-16 pages use too. */
export const queryCharsetOf = (encoding: string): string | undefined =>
  /^(?:utf-|replacement)/.test(encoding) ? undefined : encoding;

/**
 * Escapes a link's query in the page's charset, as a browser does and as the site's server expects. A character that
 * the charset lacks becomes `&#NNN;`. The path and the fragment are left to the URL parser, which uses UTF-8.
 */
export function withQueryIn(charset: string | undefined, href: string): string {
  const start = charset ? href.indexOf("?") : -1;
  if (!charset || start < 0) return href;
  const hash = href.indexOf("#");
  const end = hash < 0 ? href.length : hash;
  const written = href.slice(start, end);
  if (!NOT_ASCII.test(written) || OTHER_SCHEME.test(href)) return href;
  // A URL parser drops line breaks and tabs anywhere, and spaces at the end.
  const query = (hash < 0 ? written.replace(/(?<![\0- ])[\0- ]+$/, "") : written).replace(/[\t\n\r]/g, "");
  return href.slice(0, start) + percentEncodeAfterEncoding(charset, query, ESCAPED_IN_QUERY) + href.slice(end);
}
