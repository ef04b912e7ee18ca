import { once } from "node:events";
import net, { type Socket } from "node:net";
import type { Guard } from "../guard/guard.ts";
import { bareHost } from "../urls.ts";
import { isSocks, portOf } from "./address.ts";
import { isProxyFailure, LOGIN_REFUSED, proxyFailure } from "./failures.ts";
import { tunnelByHttp } from "./http-tunnel.ts";
import { isAwake, reachProxy, SOCKET_OPTIONS, tied } from "./sockets.ts";
import { tunnelBySocks } from "./socks-tunnel.ts";

// Twice this is shorter than a page's usual timeout, so that a silent proxy is blamed before the site is.
const PROXY_ANSWER_MS = 10_000;

export type Dialer = ReturnType<typeof createDialer>;

/** Opens guarded connections, through `proxy` if there is one. A `signal` destroys the socket whenever it fires. */
export function createDialer(guard: Guard, proxy: URL | undefined, { answerMs = PROXY_ANSWER_MS } = {}) {
  /** Plain HTTP goes to an HTTP proxy request by request, as many proxies allow tunnels only to port 443. */
  const forwards = (target: URL) => proxy !== undefined && !isSocks(proxy) && target.protocol === "http:";

  async function direct(target: URL, signal: AbortSignal): Promise<Socket> {
    const address = { host: target.hostname.replace(/^\[|\]$/g, ""), port: portOf(target) };
    const socket = tied(net.connect({ ...SOCKET_OPTIONS, ...address, lookup: guard.lookup }), signal);
    await once(socket, "connect", { signal });
    return socket;
  }

  async function dial(target: URL, signal: AbortSignal, { isTunnel }: { isTunnel: boolean }): Promise<Socket> {
    signal.throwIfAborted();
    guard.checkUrl(target);
    if (!proxy) return direct(target, signal);
    const address = await guard.checkName(target.hostname);
    signal.throwIfAborted();
    const socket = await reachProxy(proxy, signal, answerMs);
    try {
      const host = (proxy.protocol === "socks5:" && address) || bareHost(target.hostname);
      if (isSocks(proxy)) await tunnelBySocks(socket, proxy, target, host);
      else if (isTunnel) await tunnelByHttp(socket, proxy, target, () => isAwake(proxy, signal, answerMs));
      return socket;
    } catch (error) {
      socket.destroy();
      signal.throwIfAborted();
      throw error;
    }
  }

  const tunnel = (target: URL, signal: AbortSignal) => dial(target, signal, { isTunnel: true });

  /** What asking for a tunnel to the target throws, if anything. */
  async function tryTunnel(target: URL, signal: AbortSignal): Promise<unknown> {
    return tunnel(target, signal).then(
      (socket) => void socket.destroy(),
      (error: unknown) => error,
    );
  }

  return {
    forwards,
    /** A stream of bytes to the target itself. */
    tunnel,
    /** A connection for HTTP requests to the target. Where `forwards` holds, it ends at the proxy. */
    connect: (target: URL, signal: AbortSignal) => dial(target, signal, { isTunnel: !forwards(target) }),

    /** A forwarded request may be cut off by the proxy or by the site. Throws `proxy_failed` if it was the proxy. */
    async checkCutOff(target: URL, signal: AbortSignal): Promise<void> {
      const error = forwards(target) && (await tryTunnel(target, signal));
      if (isProxyFailure(error)) throw error;
    },

    /** Checks that a 407 came from the proxy. A site could otherwise send one to have every proxy paused. */
    async check407(target: URL, signal: AbortSignal): Promise<void> {
      if (!proxy || !forwards(target) || !(await tryTunnel(target, signal))) return;
      signal.throwIfAborted();
      throw proxyFailure(proxy, LOGIN_REFUSED);
    },
  };
}
