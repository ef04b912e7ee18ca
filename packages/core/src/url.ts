import { getDomain } from "tldts";
import { LonglineError } from "./errors.ts";
import { hasSealedLogin, withoutLogin } from "./login.ts";
import { isTrackingInCache, withoutParameters, withoutVisitParts } from "./visit-parts.ts";

export const MAX_URL_LENGTH = 8192;
/** As many as browsers follow. */
export const MOST_REDIRECTS = 20;
// DNS's own limit, with a trailing dot.
const MAX_HOST_LENGTH = 254;

const isHttp = (url: URL) => url.protocol === "http:" || url.protocol === "https:";
const invalid = (cause: string) => new LonglineError("invalid_url", `The URL ${cause}.`);

/** Encrypting a login makes it longer, which must not make a URL invalid that was accepted. */
const isTooLong = (url: string) =>
  url.length > MAX_URL_LENGTH && (hasSealedLogin(url) ? withoutLogin(url) : url).length > MAX_URL_LENGTH;

/** Reads a URL that a caller typed. One with no scheme gets `http://`. */
export function parseTargetUrl(text: string): URL {
  const trimmed = text.trim();
  const tooLong = `is longer than ${MAX_URL_LENGTH} characters`;
  if (!trimmed) throw invalid("is empty");
  if (isTooLong(trimmed)) throw invalid(tooLong);
  if (/\p{Cc}/u.test(trimmed)) throw invalid("holds a control character, such as NUL or a line break");
  if (!trimmed.isWellFormed()) throw invalid("holds a lone surrogate, which is not valid Unicode");

  const url = URL.parse(withScheme(trimmed));
  if (!url) throw invalid("has no valid host or port");
  if (url.hostname.length > MAX_HOST_LENGTH) throw invalid("has a host that is too long to be a domain name");
  if (isTooLong(url.href)) throw invalid(`${tooLong} once it is percent-encoded`);
  return url;
}

function withScheme(text: string): string {
  if (/^https?:/i.test(text)) return text;
  // In `example.com:8080/x` the colon starts a port.
  const scheme = /^[a-z][a-z\d+-]{0,31}:(?!\d+(?:[/?#]|$))/i.exec(text)?.[0];
  if (scheme) throw invalid(`must use http: or https:, not ${scheme}`);

  const rest = text.replace(/^\/\//, "");
  const authority = rest.split(/[/\\?#]/, 1)[0] ?? "";
  if (/\s/.test(authority)) throw invalid("has a space where its host should be");
  if (authority.includes("@")) throw invalid("looks like an email address; start it with http:// or https://");
  if (!/[^.][.。][^.:]|^localhost\.?(:|$)|^\[/i.test(authority)) {
    throw invalid("needs a host such as example.com, or must start with http:// or https://");
  }
  return `http://${rest}`;
}

/** A fragment that names a page of a single-page app. A bare `#/` or `#!` names none. */
const isRoute = (hash: string) => /^#(\/.|![^/]|!\/.)/.test(hash);

/** Reads a link found in a page or a sitemap. Gives null for one that cannot be followed. */
export function parseLink(href: string, base?: URL | string): URL | null {
  const url = URL.parse(href, base?.toString());
  if (!url || !isHttp(url) || url.hostname.length > MAX_HOST_LENGTH) return null;
  if (url.href.includes("#") && !isRoute(url.hash)) url.hash = "";
  return url.href.length > MAX_URL_LENGTH ? null : url;
}

/** The host without the trailing dot of a fully qualified name. */
const hostOf = (url: URL) => url.hostname.replace(/(?<=[^.])\.$/, "");

/** The host without a leading `www.`, unless that is part of the name itself, as in `www.com`. */
export const siteHostOf = (url: URL): string => hostOf(url).replace(/^(www\.)+(?=[^.]+\.[^.]|localhost$)/, "");

/** The key that politeness is counted under: the registrable domain, else the IP address or bare host. */
export function domainOf(url: URL): string {
  const host = hostOf(url);
  return getDomain(host, { allowPrivateDomains: true, extractHostname: false }) ?? host;
}

/**
 * Makes a function that gives each character one spelling: `plain` ones are never escaped,
 * `delimiters` mean something else when escaped and stay as they are, and the rest always are.
 */
function createRespeller(plain: string, delimiters: string) {
  const isPlain = new RegExp(`[${plain}]`);
  const candidates = new RegExp(`%[\\da-fA-F]{2}|[^${plain}${delimiters}]`, "g");
  return (text: string) =>
    text.replace(candidates, (found) => {
      const code = found.length === 1 ? found.charCodeAt(0) : Number.parseInt(found.slice(1), 16);
      const character = String.fromCharCode(code);
      return isPlain.test(character) ? character : `%${code.toString(16).toUpperCase().padStart(2, "0")}`;
    });
}

const PLAIN = "\\w.~!$'()*,:@\\-";
const respellPath = createRespeller(PLAIN, "/;=&+?");
const respellQuery = createRespeller(`${PLAIN}/?`, ";=&");

/** A path's segments in one spelling, without empty ones. */
export const pathSegmentsOf = (url: URL): string[] => respellPath(url.pathname).split("/").filter(Boolean);

export const isIndexFile = (segment: string): boolean => /^index\.(html?|php)$/.test(segment);

/** Which differences between URLs are ignored when deciding whether they are one page. */
export interface UrlFolding {
  ignoreQueryParameters: boolean;
  /** Treats URLs as one page if they differ only in `www`, the scheme, a trailing slash or `index.html`. */
  deduplicateSimilarUrls: boolean;
  /** Ignores session ids and tracking parameters. */
  foldDuplicates?: boolean | undefined;
}

/** The identity of a page within a crawl. It is compared, never fetched. */
export function normaliseUrl(given: URL, options: UrlFolding): string {
  const url = options.foldDuplicates ? withoutVisitParts(given) : given;
  const query = options.ignoreQueryParameters ? "" : sortedQuery(url.search);
  const route = isRoute(url.hash) ? `#${respellPath(url.hash.slice(1))}` : "";
  return `${options.deduplicateSimilarUrls ? similarAddress(url) : exactAddress(url)}${query}${route}`;
}

/** The identity of a page in the cache. Only spellings that no site tells apart count as the same URL. */
export function cacheUrlOf(url: URL): string {
  const bare = withoutParameters(url, isTrackingInCache);
  return normaliseUrl(bare, { ignoreQueryParameters: false, deduplicateSimilarUrls: false });
}

function exactAddress(url: URL): string {
  return `${url.protocol}//${hostOf(url)}${url.port && `:${url.port}`}${respellPath(url.pathname)}`;
}

function similarAddress(url: URL): string {
  const segments = respellPath(url.pathname).split("/");
  const last = segments.findLastIndex((segment) => segment !== "" && !isIndexFile(segment));
  const port = url.port === "" || url.port === "443" ? "" : `:${url.port}`;
  return `https://${siteHostOf(url)}${port}${segments.slice(0, last + 1).join("/") || "/"}`;
}

function sortedQuery(search: string): string {
  const parameters = respellQuery(search.slice(1).replaceAll("+", " "))
    .split("&")
    .filter(Boolean)
    .map((text) => ({ text, name: text.split("=", 1)[0] ?? "" }));
  // By name only: the order of a repeated parameter's values can matter to the site.
  parameters.sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
  return parameters.length > 0 ? `?${parameters.map(({ text }) => text).join("&")}` : "";
}

const ASSET_EXTENSIONS = new Set(
  [
    "apng avif bmp cur eps gif heic heif ico jfif jpeg jpg jxl png psd svg svgz tif tiff webp",
    "3gp aac aiff avi flac flv m3u8 m4a m4v mid midi mkv mov mp3 mp4 mpeg mpg oga ogg ogv opus swf wav webm wma wmv",
    "eot otf ttc ttf woff woff2",
    "cjs css js mjs wasm webmanifest",
    "7z bz2 cab gz lz lzma rar tar tbz2 tgz txz xz zip zst",
    "apk appimage bin deb dll dmg exe img ipa iso jar msi pkg rpm war whl",
    "azw azw3 chm djvu epub mobi torrent",
  ].flatMap((group) => group.split(" ")),
);

/** The lower-case extension of the path's last segment, or "". */
export const extensionOf = (url: URL): string => /\.([a-z\d]+)$/i.exec(url.pathname)?.[1]?.toLowerCase() ?? "";

/** Whether the extension names a file with no text to read, which a crawl should not queue. */
export const isAssetUrl = (url: URL): boolean => ASSET_EXTENSIONS.has(extensionOf(url));
