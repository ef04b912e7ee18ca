import net, { isIP, type Socket } from "node:net";
import { LRUCache } from "lru-cache";
import type { Guard } from "../guard/guard.ts";
import { portOf } from "../proxy/address.ts";
import type { Dialer } from "../proxy/dial.ts";
import { SOCKET_OPTIONS } from "../proxy/sockets.ts";
import { connectTls, type TlsProfile } from "./tls.ts";
import { cutOff } from "./wire/faults.ts";

const MAX_TLS_SESSIONS = 100;

export interface Endpoint {
  url: URL;
  /** The Host header, which also names the certificate to ask for. */
  host: string;
  tls: TlsProfile;
  protocol: "http/1.1" | "h2";
}

/** How sockets are opened. Connections are shared only between requests with the same route and endpoint. */
export interface Route {
  key: string;
  /** `signal` ends the attempt. */
  connect(endpoint: Endpoint, signal: AbortSignal): Promise<Socket>;
}

const withoutBrackets = (hostname: string) => hostname.replace(/^\[|\]$/g, "");

function tlsOptionsOf({ url, host, protocol }: Endpoint, verifyTls: boolean) {
  const name = withoutBrackets(host === url.host ? url.hostname : host.replace(/:\d*$/, ""));
  return {
    host: withoutBrackets(url.hostname),
    servername: isIP(name) ? undefined : name,
    ALPNProtocols: [protocol],
    rejectUnauthorized: verifyTls,
  };
}

function whenReady(socket: Socket, event: "connect" | "secureConnect", signal: AbortSignal): Promise<Socket> {
  return new Promise((resolve, reject) => {
    const onClose = () => reject(cutOff());
    signal.addEventListener("abort", () => socket.destroy());
    socket.on("error", reject).once("close", onClose);
    socket.once(event, () => socket.destroyed || resolve(socket.off("close", onClose).setNoDelay(true)));
  });
}

export function directRoute(guard: Guard, { verifyTls }: { verifyTls: boolean }): Route {
  const sessions = new LRUCache<string, Buffer>({ max: MAX_TLS_SESSIONS });
  return {
    key: verifyTls ? "direct" : "direct-unverified",
    connect(endpoint, signal) {
      const { url, host, tls } = endpoint;
      const address = {
        ...SOCKET_OPTIONS,
        host: withoutBrackets(url.hostname),
        port: portOf(url),
        lookup: guard.lookup,
      };
      if (url.protocol === "http:") return whenReady(net.connect(address), "connect", signal);
      const key = `${tls} ${url.host} ${host}`;
      const socket = connectTls(tls, { ...address, ...tlsOptionsOf(endpoint, verifyTls), session: sessions.get(key) });
      // Node does not check the host's name again for a resumed session, so only one that has passed may be kept.
      socket.on("session", (session) => (socket.authorized || !verifyTls) && sessions.set(key, session));
      return whenReady(socket, "secureConnect", signal);
    },
  };
}

export function dialedRoute(dialer: Dialer, proxy: URL | undefined, { verifyTls }: { verifyTls: boolean }): Route {
  return {
    // The key includes the login, by which many providers choose the exit address.
    key: `${proxy?.href} ${verifyTls}`,
    async connect(endpoint, signal) {
      const socket = await dialer.connect(new URL(endpoint.url.origin), signal);
      if (endpoint.url.protocol === "http:") return socket;
      // No TLS session is kept, as one resumed through another proxy would link the two.
      const secure = connectTls(endpoint.tls, { ...tlsOptionsOf(endpoint, verifyTls), socket });
      return whenReady(secure, "secureConnect", signal);
    },
  };
}
