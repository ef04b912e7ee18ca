import { Client, errors } from "undici";
import type { Guard } from "../guard/guard.ts";
import { type Connect, createConnector } from "./connector.ts";

/** How sockets are opened. Connections are shared only between requests with the same route and origin. */
export interface Route {
  key: string;
  connect: Connect;
}

interface Attempt {
  destroy(): void;
}

// undici would otherwise make an error, with a stack trace, for every connection that is closed.
const DISCARDED = new errors.ClientDestroyedError();

const isAttempt = (value: unknown): value is Attempt => value instanceof Object && "destroy" in value;

/** One connection, held by one request. */
export interface Connection {
  client: Client;
  /** Keeps the connection for the next request if it is `reusable`, and otherwise closes it at once. */
  release(reusable: boolean): void;
}

export function directRoute(guard: Guard, { verifyTls }: { verifyTls: boolean }): Route {
  const connect = createConnector({
    lookup: guard.lookup,
    rejectUnauthorized: verifyTls,
    // Node tries the next address after this time, and its default is less than a distant server needs.
    autoSelectFamilyAttemptTimeout: 2_000,
  });
  return { key: verifyTls ? "direct" : "direct-unverified", connect };
}

/**
 * Keep-alive connections for any number of origins. Nothing is held for an origin without an open socket, and idle
 * sockets are capped in all. undici's Agent has no such cap, and scans every origin each time it drops one.
 */
export function createConnections({ maxIdle = 2_048, idleMs = 15_000 } = {}) {
  const idleByKey = new Map<string, Client[]>();
  const keyOfIdle = new Map<Client, string>();
  const open = new Set<Client>();
  const socketOf = new WeakMap<Client, Attempt>();
  let closed = false;

  function leaveIdle(client: Client): void {
    const key = keyOfIdle.get(client);
    if (key === undefined) return;
    keyOfIdle.delete(client);
    const siblings = idleByKey.get(key) ?? [];
    siblings.splice(siblings.lastIndexOf(client), 1);
    if (siblings.length === 0) idleByKey.delete(key);
  }

  async function discard(client: Client): Promise<void> {
    leaveIdle(client);
    if (!open.delete(client)) return;
    const destroyed = client.destroy(DISCARDED);
    // undici does not close a socket that is still connecting, and with a silent server that would never end.
    socketOf.get(client)?.destroy();
    await destroyed;
  }

  function park(client: Client, key: string): void {
    keyOfIdle.set(client, key);
    const siblings = idleByKey.get(key);
    if (siblings) siblings.push(client);
    else idleByKey.set(key, [client]);
    if (keyOfIdle.size <= maxIdle) return;
    const [oldest] = keyOfIdle.keys();
    if (oldest) void discard(oldest);
  }

  function create(origin: string, { connect }: Route): Client {
    const client: Client = new Client(origin, {
      connect(target, callback) {
        const socket = connect(target, callback);
        if (isAttempt(socket)) socketOf.set(client, socket);
      },
      // The request's own deadline covers every phase.
      headersTimeout: 0,
      bodyTimeout: 0,
      keepAliveMaxTimeout: idleMs,
      keepAliveTimeout: Math.min(idleMs, 4_000),
      maxHeaderSize: 128 * 1024,
    });
    open.add(client);
    return client.on("disconnect", () => {
      if (keyOfIdle.has(client)) void discard(client);
    });
  }

  return {
    acquire(origin: string, route: Route): Connection {
      if (closed) throw new Error("the HTTP client is closed");
      const key = `${route.key} ${origin}`;
      const client = idleByKey.get(key)?.at(-1) ?? create(origin, route);
      leaveIdle(client);
      return {
        client,
        release(reusable) {
          if (reusable && !closed && client.stats.connected) park(client, key);
          else void discard(client);
        },
      };
    },

    size: () => ({ connections: open.size, idleOrigins: idleByKey.size }),

    async close(): Promise<void> {
      closed = true;
      await Promise.all([...open].map(discard));
    },
  };
}
