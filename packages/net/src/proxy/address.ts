import { unescapeBytes } from "../urls.ts";

const DEFAULT_PORTS: Record<string, number> = { "http:": 80, "https:": 443, "socks5:": 1080, "socks5h:": 1080 };

export const isSocks = ({ protocol }: URL): boolean => protocol.startsWith("socks");

export const portOf = ({ port, protocol }: URL): number => Number(port) || (DEFAULT_PORTS[protocol] ?? 0);

/** `host:port`. A message may name a proxy only this way, as its URL can hold a login. */
export const authorityOf = (url: URL): string => `${url.hostname}:${portOf(url)}`;

/** The header that signs in to an HTTP proxy, if its URL has a login. */
export function loginHeaders({ username, password }: URL): Record<string, string> {
  if (!username && !password) return {};
  return { "proxy-authorization": `Basic ${unescapeBytes(`${username}:${password}`).toString("base64")}` };
}
