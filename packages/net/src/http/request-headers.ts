import { isConnectionHeader, LonglineError } from "@longline/core";
import { bareHost, isWithinDomain } from "../urls.ts";
import { createCookieJar, hasOneOwner } from "./cookies.ts";
import type { HttpRequest } from "./types.ts";

/** Decides the headers of each hop in one redirect chain. */
export function createChainHeaders(
  request: Pick<HttpRequest, "url" | "headers" | "credentialsFor">,
  userAgent: string,
) {
  const { credentialsFor = request.url } = request;
  const given = cleanHeaders({
    "user-agent": userAgent,
    accept: "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8",
    "accept-language": "en-US,en;q=0.9",
    "accept-encoding": "gzip, deflate, br, zstd",
    ...request.headers,
  });
  let jar: ReturnType<typeof createCookieJar> | undefined;
  let login = credentialsFor.username || credentialsFor.password ? credentialsFor : undefined;
  let wasEncrypted = false;

  function maySee(url: URL, owner: URL): boolean {
    const downgraded = url.protocol === "http:" && (wasEncrypted || owner.protocol === "https:");
    return !downgraded && isSameSite(url, owner);
  }

  return {
    /** Call once for each hop, in order. */
    next(url: URL): Map<string, string> {
      const headers = new Map(given);
      if (url.host !== credentialsFor.host) headers.delete("host");
      if (!maySee(url, credentialsFor)) {
        headers.delete("cookie");
        headers.delete("authorization");
      }

      if (url.username || url.password) login = url;
      if (login && !headers.has("authorization") && (login === url || maySee(url, login))) {
        headers.set("authorization", basicAuthorization(login));
      }

      const cookie = jar?.header(url, headers.get("cookie"));
      if (cookie) headers.set("cookie", cookie);
      wasEncrypted ||= url.protocol === "https:";
      return headers;
    },

    hasCookiesFor: (url: URL): boolean => jar?.header(url, undefined) !== undefined,

    storeCookies(from: URL, setCookies: string[]): void {
      jar ??= createCookieJar();
      jar.store(from, setCookies);
    },
  };
}

function cleanHeaders(headers: Record<string, string>): Map<string, string> {
  const cleaned = new Map<string, string>();
  for (const [written, text] of Object.entries(headers)) {
    const name = written.toLowerCase();
    if (isConnectionHeader(name)) continue;
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name)) {
      throw new LonglineError("invalid_request", `${JSON.stringify(written)} is not a valid header name.`);
    }
    const value = text.trim();
    if (/[^\t\x20-\x7e\x80-\uffff]/.test(value)) {
      throw new LonglineError("invalid_request", `The ${written} header holds a line break or control character.`);
    }
    // undici writes one byte for each character, so text beyond Latin-1 is spelt out as UTF-8.
    cleaned.set(name, /[\u0100-\uffff]/.test(value) ? Buffer.from(value).toString("latin1") : value);
  }
  return cleaned;
}

function isSameSite(url: URL, owner: URL): boolean {
  if (url.hostname === owner.hostname) return true;
  const host = bareHost(owner.hostname);
  const site = host.startsWith("www.") && hasOneOwner(host.slice(4)) ? host.slice(4) : host;
  return isWithinDomain(bareHost(url.hostname), site);
}

function basicAuthorization({ username, password }: URL): string {
  // Byte by byte, because `decodeURIComponent` throws on a password with a lone `%`.
  const bytes = `${username}:${password}`.replace(/%([\da-f]{2})/gi, (_escape, hex: string) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
  return `Basic ${btoa(bytes)}`;
}
