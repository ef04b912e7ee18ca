import { setMaxListeners } from "node:events";
import type { Duplex } from "node:stream";
import type { LonglineError } from "@longline/core";
import { LRUCache } from "lru-cache";
import type { Guard } from "../guard/guard.ts";
import { createConnections } from "../http/connections.ts";
import { explainFailure } from "../http/failures.ts";
import { dialedRoute } from "../http/route.ts";
import { authorityOf } from "../proxy/address.ts";
import { createDialer } from "../proxy/dial.ts";
import { isProxyFailure } from "../proxy/failures.ts";
import { requestTarget } from "../urls.ts";
import { createAllowance } from "./allowance.ts";

const MAX_FAILURES = 200;
const IDLE_MS = 4_000;

export const FAILURE_HEADER = "x-longline-failure";

export type Session = ReturnType<typeof createSession>;

/** For an HTTPS tunnel, the proxy knows only the host and port. */
const keyOf = (url: URL) => authorityOf(url) + (url.protocol === "http:" ? requestTarget(url) : "");

/** The connections of one browser context, and why they failed. */
export function createSession(guard: Guard, proxy: URL | undefined) {
  const dialer = createDialer(guard, proxy);
  const ending = new AbortController();
  const { signal } = ending;
  setMaxListeners(0, signal);
  const failures = new LRUCache<string, LonglineError>({ max: MAX_FAILURES });
  let proxyFailure: LonglineError | undefined;
  const clients = new Set<Duplex>();

  const connections = createConnections({ idleMs: IDLE_MS });
  const route = dialedRoute(dialer, proxy, { verifyTls: true });

  return {
    proxy,
    dialer,
    /** A connection for plain HTTP. */
    connect: (url: URL, left: AbortSignal) =>
      connections.acquire({ url, host: url.host, tls: "strict", protocol: "http/1.1" }, route, left),
    signal,
    allowance: createAllowance(),
    failureAt: (url: URL): LonglineError | undefined => failures.get(keyOf(url)),
    proxyFailure: () => proxyFailure,
    noteSuccess: (url: URL): void => void failures.delete(keyOf(url)),

    noteFailure(url: URL, error: unknown): void {
      if (isProxyFailure(error)) proxyFailure = error;
      failures.set(keyOf(url), explainFailure(error, url.host));
    },

    /** Closes this connection from the browser when the session ends. */
    adopt(client: Duplex): void {
      if (clients.has(client)) return;
      clients.add(client);
      client.once("close", () => clients.delete(client));
    },

    close(): void {
      ending.abort();
      connections.close();
      for (const client of clients) client.destroy();
    },
  };
}
