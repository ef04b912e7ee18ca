import { BlockList, isIP } from "node:net";
import { LonglineError } from "@longline/core";
import type { MiddlewareHandler } from "hono";

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet("127.0.0.0", 8);
LOOPBACK.addAddress("::1", "ipv6");

export function isLoopback(host: string): boolean {
  const name = host.toLowerCase().replace(/^\[(.*)\]$/, "$1");
  const family = isIP(name);
  return family === 0 ? name === "localhost" : LOOPBACK.check(name, family === 4 ? "ipv4" : "ipv6");
}

/**
 * Keeps web pages from driving a keyless gateway. The Origin header shows a page from another site, and the Host
 * header shows a DNS rebinding. The check returns the error to answer with, if any.
 */
export function createLocalCheck(publicUrl: string | undefined) {
  const published = publicUrl === undefined ? undefined : new URL(publicUrl);
  const isOwnHost = (host: URL) => isLoopback(host.hostname) || host.hostname === published?.hostname;
  // A page on another port is another program, such as a development server.
  const isOwnOrigin = (origin: URL, host: URL) =>
    origin.origin === published?.origin ||
    (origin.protocol === "http:" && isLoopback(origin.hostname) && origin.port === host.port);

  return (hostHeader: string, originHeader: string | undefined): LonglineError | undefined => {
    const host = URL.parse(`http://${hostHeader}`);
    if (!host || !isOwnHost(host)) return refusal("Host", hostHeader);
    if (originHeader === undefined) return undefined;
    const origin = URL.parse(originHeader);
    return origin && isOwnOrigin(origin, host) ? undefined : refusal("Origin", originHeader);
  };
}

export function localOnly(publicUrl: string | undefined): MiddlewareHandler {
  const check = createLocalCheck(publicUrl);
  return async (c, next) => {
    const refused = check(c.req.header("host") ?? new URL(c.req.url).host, c.req.header("origin"));
    if (refused) throw refused;
    await next();
  };
}

function refusal(header: string, value: string): LonglineError {
  return new LonglineError(
    "forbidden_origin",
    `The ${header} "${value}" is not this gateway's own. Set LONGLINE_API_KEY to accept requests from elsewhere.`,
  );
}
