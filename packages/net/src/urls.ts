export function isHttp(url: URL): boolean {
  return url.protocol === "http:" || url.protocol === "https:";
}

/** The host without the trailing dots or IPv6 brackets that only change its spelling. */
export function bareHost(hostname: string): string {
  if (hostname.startsWith("[")) return hostname.slice(1, -1);
  let end = hostname.length;
  while (hostname[end - 1] === ".") end--;
  return hostname.slice(0, end).toLowerCase();
}

export function isWithinDomain(host: string, domain: string): boolean {
  return host === domain || host.endsWith(`.${domain}`);
}

/** Path and query as a server sees them. Unlike `pathname + search`, it keeps a `?` with nothing after it. */
export function requestTarget({ href, protocol }: URL): string {
  const fragmentAt = href.indexOf("#");
  return href.slice(href.indexOf("/", protocol.length + 2), fragmentAt < 0 ? undefined : fragmentAt);
}

export function withoutCredentials(url: URL): URL {
  if (!url.username && !url.password) return url;
  const copy = new URL(url);
  copy.username = "";
  copy.password = "";
  return copy;
}

/** Undoes a URL's percent-escapes byte by byte, because `decodeURIComponent` throws on a password with a lone `%`. */
export function unescapeBytes(text: string): Buffer {
  const bytes = text.replace(/%([\da-f]{2})/gi, (_escape, hex: string) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
  return Buffer.from(bytes, "latin1");
}
