import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import type { Duplex } from "node:stream";
import type { LonglineError } from "@longline/core";
import type { Guard } from "../guard/guard.ts";
import { MAX_HEAD_BYTES } from "../http/wire/types.ts";
import type { ByteLimits, Cut } from "./allowance.ts";
import { forward } from "./forward.ts";
import { createSession, type Session } from "./session.ts";
import { refuse, tunnel } from "./tunnel.ts";

export interface GuardSession {
  username: string;
  password: string;
  /** Why the last attempt to reach this URL failed, if it did. */
  failureAt(url: URL): LonglineError | undefined;
  /** Set once the session's proxy has failed any request. */
  proxyFailure(): LonglineError | undefined;
  /** From now on, cuts off what sites send beyond these limits. Each call counts from zero. */
  limitBytes(limits: ByteLimits): void;
  /** Set once an answer has been cut off under the present limits. */
  cut(): Cut | undefined;
  /** Destroys the session's connections, and voids its login. */
  close(): void;
}

interface GuardProxy {
  /** Its URL, for the browser. */
  server: string;
  open(options: { proxy?: URL }): GuardSession;
  close(): Promise<void>;
}

const CHALLENGE = 'proxy-authenticate: Basic realm="Longline"';

/** An HTTP proxy on loopback for all of a browser's traffic, which it sends through the guard. */
export async function startGuardProxy(guard: Guard): Promise<GuardProxy> {
  const sessions = new Map<string, Session>();

  /** Answers the request itself if it cannot be passed on. */
  function admit({
    method,
    url: asked = "",
    headers,
    socket,
  }: IncomingMessage): { session: Session; url: URL } | undefined {
    const session = sessions.get(headers["proxy-authorization"] ?? "");
    if (!session) return refuse(socket, "407 Proxy Authentication Required", CHALLENGE);
    const isConnect = method === "CONNECT";
    const url = URL.parse(isConnect ? `https://${asked}` : asked.replace(/^ws:/, "http:"));
    if (!url || (!isConnect && url.protocol !== "http:")) return refuse(socket, "400 Bad Request");
    session.adopt(socket);
    return { session, url };
  }

  function onTunnel(incoming: IncomingMessage, client: Duplex, head: Buffer): void {
    client.on("error", () => client.destroy());
    const admitted = admit(incoming);
    if (admitted) void tunnel(admitted.session, admitted.url, incoming, head);
  }

  // The browser closes its own idle connections, and the page's deadline covers slow ones.
  const server = createServer({ maxHeaderSize: MAX_HEAD_BYTES, keepAliveTimeout: 0, requestTimeout: 0 });
  server.on("connect", onTunnel).on("upgrade", onTunnel);
  server.on("request", (incoming, outgoing) => {
    const admitted = admit(incoming);
    if (admitted) void forward(admitted.session, admitted.url, incoming, outgoing);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  return {
    server: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,

    open({ proxy }) {
      const [username, password] = [randomUUID(), randomUUID()];
      const login = `Basic ${btoa(`${username}:${password}`)}`;
      const session = createSession(guard, proxy);
      sessions.set(login, session);
      function close(): void {
        sessions.delete(login);
        session.close();
      }
      const { failureAt, proxyFailure, allowance } = session;
      return { username, password, failureAt, proxyFailure, limitBytes: allowance.renew, cut: allowance.cut, close };
    },

    async close() {
      for (const session of sessions.values()) session.close();
      sessions.clear();
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      await closed;
    },
  };
}
