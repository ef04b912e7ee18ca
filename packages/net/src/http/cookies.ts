import { isIP } from "node:net";
import type { Cookie } from "@longline/core";
import { getDomain } from "tldts";
import { bareHost, isWithinDomain } from "../urls.ts";

const MAX_COOKIES = 100;
const MAX_COOKIE_LENGTH = 4_096;
// Browsers keep no cookie for longer.
const MAX_AGE_MS = 400 * 86_400_000;
const UNSENDABLE = /[^\t\x20-\x7e\x80-\xff]/;

const keyOf = ({ name, domain, path }: Cookie) => `${name};${domain};${path}`;
const isLive = ({ expiresAt }: Cookie) => expiresAt === null || expiresAt > Date.now();

/** False for an IP address, and for a suffix such as `co.uk` or `github.io` that strangers share. */
export function hasOneOwner(domain: string): boolean {
  return getDomain(domain, { allowPrivateDomains: true }) !== null;
}

/** The cookies of one redirect chain, scoped as in RFC 6265. */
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

    hasNewsFor: (url: URL): boolean => [...changed.values()].some((cookie) => isLive(cookie) && appliesTo(cookie, url)),

    /** The `Cookie` header for a URL. A cookie that the site has set replaces a `given` one of the same name. */
    header(url: URL, given: string | undefined): string | undefined {
      const matching = [...cookies.values()].filter((cookie) => isLive(cookie) && appliesTo(cookie, url));
      if (matching.length === 0) return given;
      matching.sort((a, b) => b.path.length - a.path.length);
      const names = new Set(matching.map(({ name }) => name));
      const kept = (given?.split(";") ?? [])
        .map((pair) => pair.trim())
        .filter((pair) => pair && !names.has(split(pair)[0]));
      return [...kept, ...matching.map(({ name, value }) => `${name}=${value}`)].join("; ");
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
  const [pair = "", ...rest] = line.split(";");
  if (pair.length > MAX_COOKIE_LENGTH || !pair.includes("=") || UNSENDABLE.test(pair)) return undefined;
  const [name, value] = split(pair);
  const attributes = new Map(rest.map(split).map(([key, text]) => [key.toLowerCase(), text]));

  const host = bareHost(from.hostname);
  const domain = attributes.get("domain")?.replace(/^\./, "").toLowerCase();
  const shared = domain && !isIP(host) && isWithinDomain(host, domain) && hasOneOwner(domain);
  if (!name || (domain && domain !== host && !shared)) return undefined;

  const path = attributes.get("path");
  const maxAge = attributes.get("max-age") ?? "";
  const endsAt = /^-?\d+$/.test(maxAge)
    ? Date.now() + Number(maxAge) * 1_000
    : Date.parse(attributes.get("expires") ?? "");
  return {
    name,
    value,
    domain: shared ? domain : host,
    hostOnly: !shared,
    path: path?.startsWith("/") ? path : from.pathname.slice(0, from.pathname.lastIndexOf("/")) || "/",
    secure: attributes.has("secure"),
    expiresAt: Number.isNaN(endsAt) ? null : Math.max(0, Math.min(endsAt, Date.now() + MAX_AGE_MS)),
  };
}

function appliesTo({ domain, hostOnly, path, secure }: Cookie, url: URL): boolean {
  const host = bareHost(url.hostname);
  if (secure && url.protocol !== "https:") return false;
  if (hostOnly ? host !== domain : !isWithinDomain(host, domain)) return false;
  return url.pathname === path || url.pathname.startsWith(path.endsWith("/") ? path : `${path}/`);
}
