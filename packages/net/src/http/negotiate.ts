import { LRUCache } from "lru-cache";
import { codeOf } from "../error-code.ts";
import type { Connection, Connections } from "./connections.ts";
import type { Reply } from "./exchange.ts";
import { isCertificateFailure, isHangUp } from "./failures.ts";
import type { Endpoint, Route } from "./route.ts";
import { NOT_HTTP } from "./wire/faults.ts";

export type Target = Pick<Endpoint, "url" | "host">;
export type Outcome = { connection: Connection } & ({ reply: Reply } | { error: unknown });
type Way = Pick<Endpoint, "tls" | "protocol">;

// Most servers would choose HTTP/2 if it were offered, and a page costs more CPU with it.
const USUAL: Way = { tls: "browser", protocol: "http/1.1" };
const HTTP2: Way = { tls: "browser", protocol: "h2" };
const OLD_TLS: Way = { tls: "old", protocol: "http/1.1" };
const REMEMBERED = { max: 10_000, ttl: 3_600_000 };

const NO_COMMON_PROTOCOL = "ERR_SSL_TLSV1_ALERT_NO_APPLICATION_PROTOCOL";
// What a port answers that speaks no TLS at all.
const NOT_TLS = /WRONG_VERSION_NUMBER|PACKET_LENGTH_TOO_LONG/;
const NO_COMMON_TLS = /^(ERR_SSL_|ERR_TLS_DH_PARAM_SIZE$|EPROTO$)/;

/** The other ways that are worth a handshake after this failure of the usual one. */
function waysAfter(error: unknown): Way[] {
  const code = codeOf(error);
  if (code === NO_COMMON_PROTOCOL) return [HTTP2];
  // Some servers hang up instead of saying what they lack.
  if (code === "ECONNRESET") return [OLD_TLS, HTTP2];
  return NO_COMMON_TLS.test(code) && !NOT_TLS.test(code) ? [OLD_TLS] : [];
}

/** Whether the server closed a kept connection just as it was used again. */
export const wasStale = (outcome: Outcome) =>
  "error" in outcome &&
  outcome.connection.wasReused &&
  outcome.connection.agreedProtocol !== "h2" &&
  isHangUp(outcome.error);

/** Whether this is how a server that has only HTTP/2 might meet a request in HTTP/1.1. */
export function hintsAtHttp2(outcome: Outcome): boolean {
  const used = outcome.connection;
  if (used.agreedProtocol === "h2") return false;
  if ("error" in outcome) return !used.wasReused && (isHangUp(outcome.error) || codeOf(outcome.error) === NOT_HTTP);
  const { status, headers } = outcome.reply;
  if (status === 426) return !headers.upgrade || /h2|http\/2/i.test(headers.upgrade);
  // 464 is from Amazon's load balancers. The 403 is from Node, which names the cause only in the body.
  return status === 505 || status === 464 || (status === 403 && outcome.reply.body.includes("Missing ALPN Protocol"));
}

/** Finds the TLS and the version of HTTP that each site needs, and remembers those that are not the usual ones. */
export function createNegotiator(connections: Connections) {
  const known = new LRUCache<string, Way>(REMEMBERED);

  /** Makes a handshake, and no request. Throws only if it got as far as the certificate. */
  async function attempt(way: Way, target: Target, route: Route, signal: AbortSignal) {
    const connection = await connections.acquire({ ...target, ...way }, route, signal).catch((error: unknown) => {
      signal.throwIfAborted();
      if (isCertificateFailure(error)) throw error;
    });
    if (!connection) return undefined;
    if (way === HTTP2 && connection.agreedProtocol !== "h2") return void connection.release(false);
    known.set(target.url.origin, way);
    return connection;
  }

  return {
    async connect(target: Target, route: Route, signal: AbortSignal): Promise<Connection> {
      const { origin, protocol } = target.url;
      const way = known.get(origin) ?? USUAL;
      try {
        return await connections.acquire({ ...target, ...way }, route, signal);
      } catch (error) {
        const others = protocol === "https:" ? waysAfter(error) : [];
        if (way !== USUAL && others.length > 0) {
          known.delete(origin);
          return this.connect(target, route, signal);
        }
        for (const other of others) {
          const connection = await attempt(other, target, route, signal);
          if (connection) return connection;
        }
        throw error;
      }
    },

    forget: (url: URL) => void known.delete(url.origin),

    /** Finds out by a handshake, whose connection is kept for the request. Browsers use HTTP/2 only with TLS. */
    async offersHttp2(target: Target, route: Route, signal: AbortSignal): Promise<boolean> {
      const connection = target.url.protocol === "https:" ? await attempt(HTTP2, target, route, signal) : undefined;
      connection?.release(true);
      return connection !== undefined;
    },
  };
}
