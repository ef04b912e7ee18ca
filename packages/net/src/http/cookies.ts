import type { Cookie } from "@longline/core";
import { getDomain } from "tldts";
import { cookieCompare, defaultPath, domainMatch, pathMatch, Cookie as ToughCookie } from "tough-cookie";
import { bareHost } from "../urls.ts";

const MAX_COOKIES = 100;
const MAX_COOKIE_LENGTH = 4_096;
// Browsers keep no cookie for longer.
const MAX_AGE_MS = 400 * 86_400_000;
const UNSENDABLE = /[^\t\x20-\x7e\x80-\xff]/;

const keyOf = ({ name, domain, path }: Cookie) => `${name};${domain};${path}`;

/** False for an IP address, and for a suffix such as `co.uk` or `github.io` that strangers share. */
export function hasOneOwner(domain: string): boolean {
  return getDomain(domain, { allowPrivateDomains: true }) !== null;
}

/**
 * The cookies of one redirect chain, scoped as in RFC 6265. It uses tough-cookie's rules but not its `CookieJar`, which
 * decodes a URL's path before matching it, and refuses `Domain=intranet` from the host `intranet`.
 */
export function createCookieJar(seed: Cookie[] = []) {
  // A script in a browser can set a value that no header can carry.
  const sendable = seed.filter(({ name, value }) => !UNSENDABLE.test(name + value));
  const cookies = new Map(sendable.map((cookie) => [keyOf(cookie), cookie]));
  const changed = new Map<string, Cookie>();

  return {
    store(from: URL, setCookies: string[]): void {
      for (const line of setCookies) {
        const cookie = parseCookie(line, from);
        if (!cookie) continue;
        const key = keyOf(cookie);
        if (!changed.has(key) && changed.size >= MAX_COOKIES) continue;
        cookies.set(key, cookie);
        changed.set(key, cookie);
      }
    },

    /** What the site has set, changed or expired. */
    changes: (): Cookie[] => [...changed.values()],

    /** Whether a request to this URL would carry a cookie that was set during this chain. */
    hasChangesFor: (url: URL): boolean => [...changed.values()].some((cookie) => isSentTo(url, cookie)),

    /** The `Cookie` header for a URL. A cookie that the site has set replaces a `given` one of the same name. */
    header(url: URL, given: string | undefined): string | undefined {
      if (cookies.size === 0) return given;
      const matching = [...cookies.values()]
        .filter((cookie) => isSentTo(url, cookie))
        .map(({ name, value, path }) => new ToughCookie({ key: name, value, path }))
        .sort(cookieCompare);
      if (matching.length === 0) return given;
      const names = new Set(matching.map(({ key }) => key));
      const kept = (given?.split(";") ?? [])
        .map((pair) => pair.trim())
        .filter((pair) => pair && !names.has(split(pair)[0]));
      return [...kept, ...matching.map(({ key, value }) => `${key}=${value}`)].join("; ");
    },
  };
}

// Not `trim()`: header bytes arrive as Latin-1, where 0xA0 is part of a value and not a space.
function split(pair: string): [name: string, value: string] {
  const at = pair.includes("=") ? pair.indexOf("=") : pair.length;
  const strip = (text: string) => /[^ \t](.*[^ \t])?/s.exec(text)?.[0] ?? "";
  return [strip(pair.slice(0, at)), strip(pair.slice(at + 1))];
}

function parseCookie(line: string, from: URL): Cookie | undefined {
  const [pair = ""] = line.split(";", 1);
  if (pair.length > MAX_COOKIE_LENGTH || !pair.includes("=") || UNSENDABLE.test(pair)) return undefined;
  const [name, value] = split(pair);
  // tough-cookie reads only the attributes: it would trim the last byte off a value such as "voilà".
  const attributes = ToughCookie.parse(`name=value${line.slice(pair.length)}`);
  if (!name || !attributes || !meetsPrefixRules(name, attributes, from)) return undefined;

  const host = bareHost(from.hostname);
  const { domain, path, secure } = attributes;
  const isShared = domain !== null && domainMatch(host, domain, false) && hasOneOwner(domain);
  if (domain !== null && domain !== host && !isShared) return undefined;

  const endsAt = attributes.isPersistent() ? attributes.expiryTime() : undefined;
  return {
    name,
    value,
    domain: domain ?? host,
    hostOnly: !isShared,
    path: path ?? defaultPath(from.pathname),
    secure,
    expiresAt: endsAt === undefined ? null : Math.max(0, Math.min(endsAt, Date.now() + MAX_AGE_MS)),
  };
}

/** The browser, which shares a crawl's cookies, refuses a `__Secure-` or `__Host-` cookie that breaks these rules. */
function meetsPrefixRules(name: string, { secure, domain, path }: ToughCookie, from: URL): boolean {
  if (!/^__(secure|host)-/i.test(name)) return true;
  if (!secure || from.protocol !== "https:") return false;
  return !/^__host-/i.test(name) || (domain === null && path === "/");
}

function isSentTo(url: URL, { domain, hostOnly, path, secure, expiresAt }: Cookie): boolean {
  if (expiresAt !== null && expiresAt <= Date.now()) return false;
  if (secure && url.protocol !== "https:") return false;
  const host = bareHost(url.hostname);
  return (hostOnly ? host === domain : domainMatch(host, domain, false) === true) && pathMatch(url.pathname, path);
}
