import type { Socket } from "node:net";
import { setImmediate as nextTurn } from "node:timers/promises";
import { TLSSocket } from "node:tls";
import type { Endpoint, Route } from "./route.ts";
import { http1Channel } from "./wire/http1.ts";
import { http2Channel } from "./wire/http2.ts";
import type { Channel } from "./wire/types.ts";

/** One connection, held by one request. */
export interface Connection {
  channel: Channel;
  wasReused: boolean;
  /** What the server chose in the TLS handshake, if it did. */
  agreedProtocol: string | undefined;
  /** Keeps the connection for the next request if that is wanted and safe, and otherwise closes it at once. */
  release(isWanted: boolean): void;
  /** Closes the idle connections to the same endpoint. */
  closeSiblings(): void;
}

interface Open {
  key: string;
  socket: Socket;
  channel: Channel;
  agreedProtocol: string | undefined;
  expiry?: NodeJS.Timeout;
}

export type Connections = ReturnType<typeof createConnections>;

const closedError = () => new Error("the HTTP client is closed");

/**
 * Keep-alive connections for any number of origins. Nothing is held for an origin without an open socket, and idle
 * sockets are capped in all.
 */
export function createConnections({ maxIdle = 2_048, idleMs = 15_000 } = {}) {
  const idleByKey = new Map<string, Open[]>();
  const idle = new Set<Open>();
  const open = new Set<Open>();
  const attempts = new Set<AbortController>();
  let closed = false;

  function leaveIdle(entry: Open): void {
    if (!idle.delete(entry)) return;
    clearTimeout(entry.expiry);
    const siblings = idleByKey.get(entry.key) ?? [];
    siblings.splice(siblings.lastIndexOf(entry), 1);
    if (siblings.length === 0) idleByKey.delete(entry.key);
  }

  function discard(entry: Open): void {
    leaveIdle(entry);
    if (open.delete(entry)) entry.channel.destroy();
  }

  function park(entry: Open, keepAliveMs: number): void {
    entry.expiry = setTimeout(discard, Math.min(keepAliveMs, idleMs), entry).unref();
    entry.socket.unref();
    idle.add(entry);
    const siblings = idleByKey.get(entry.key);
    if (siblings) siblings.push(entry);
    else idleByKey.set(entry.key, [entry]);
    if (idle.size <= maxIdle) return;
    const [oldest] = idle;
    if (oldest) discard(oldest);
  }

  async function takeIdle(key: string): Promise<Open | undefined> {
    for (let entry = idleByKey.get(key)?.at(-1); entry; entry = idleByKey.get(key)?.at(-1)) {
      leaveIdle(entry);
      entry.socket.ref();
      // Bytes that have already arrived are read in this turn, and close the connection before anything is sent on it.
      await nextTurn();
      if (entry.channel.keepAliveMs() > 0) return entry;
      discard(entry);
    }
    return undefined;
  }

  async function connect(key: string, endpoint: Endpoint, route: Route, signal: AbortSignal): Promise<Open> {
    if (closed) throw closedError();
    signal.throwIfAborted();
    // The socket may outlive this request, so it has a signal of its own.
    const attempt = new AbortController();
    const giveUp = () => attempt.abort(signal.reason);
    attempts.add(attempt);
    signal.addEventListener("abort", giveUp);
    try {
      const socket = await route.connect(endpoint, attempt.signal);
      const agreedProtocol = (socket instanceof TLSSocket && socket.alpnProtocol) || undefined;
      const channel = agreedProtocol === "h2" ? http2Channel(socket, endpoint.url.origin) : http1Channel(socket);
      const entry: Open = { key, socket, channel, agreedProtocol };
      open.add(entry);
      socket.once("close", () => idle.has(entry) && discard(entry));
      return entry;
    } finally {
      attempts.delete(attempt);
      signal.removeEventListener("abort", giveUp);
    }
  }

  return {
    async acquire(endpoint: Endpoint, route: Route, signal: AbortSignal): Promise<Connection> {
      const { url, host, tls, protocol } = endpoint;
      const key = `${route.key} ${url.origin} ${host} ${tls} ${protocol}`;
      const kept = idleByKey.has(key) ? await takeIdle(key) : undefined;
      const entry = kept ?? (await connect(key, endpoint, route, signal));
      if (closed || signal.aborted) {
        discard(entry);
        throw closed ? closedError() : signal.reason;
      }
      return {
        channel: entry.channel,
        wasReused: kept !== undefined,
        agreedProtocol: entry.agreedProtocol,
        release(isWanted) {
          const keepAliveMs = isWanted && !closed ? entry.channel.keepAliveMs() : 0;
          if (keepAliveMs > 0) park(entry, keepAliveMs);
          else discard(entry);
        },
        closeSiblings() {
          for (const sibling of [...(idleByKey.get(key) ?? [])]) discard(sibling);
        },
      };
    },

    size: () => ({ connections: open.size, idleOrigins: idleByKey.size }),

    close(): void {
      closed = true;
      for (const attempt of attempts) attempt.abort(closedError());
      for (const entry of open) {
        // With an error, so that a body which ends with its connection is not taken as complete.
        if (!idle.has(entry)) entry.socket.destroy(closedError());
        discard(entry);
      }
    },
  };
}
