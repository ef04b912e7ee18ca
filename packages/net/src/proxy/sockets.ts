import { once } from "node:events";
import net, { type Socket } from "node:net";
import tls from "node:tls";
import { createResolver } from "../dns/resolver.ts";
import { socketLookup } from "../dns/socket-lookup.ts";
import { codeOf } from "../error-code.ts";
import { sharedSecureContext } from "../http/tls.ts";
import { bareHost } from "../urls.ts";
import { authorityOf, isSocks, portOf } from "./address.ts";
import { isProxyFailure, proxyFailure } from "./failures.ts";

// Node abandons an address when this time passes, and its default is less than a distant server needs.
export const SOCKET_OPTIONS = { autoSelectFamilyAttemptTimeout: 2_000, noDelay: true };
const WAIT_STEPS = 20;

// Every connection to a proxy resolves its name, so `dns.lookup` would delay the look-ups of Postgres and Redis. The
// operator chose the name, so the system's name servers are asked and any address is allowed.
const resolveProxy = createResolver();
const lookup = socketLookup(async (hostname) => {
  const [first, ...others] = await resolveProxy(hostname);
  if (!first) throw Object.assign(new Error(`DNS has no address for ${hostname}`), { code: "ENOTFOUND" });
  return [first, ...others];
});

/** Has the socket destroyed whenever `signal` fires. */
export function tied(socket: Socket, signal: AbortSignal): Socket {
  const destroy = () => socket.destroy();
  signal.addEventListener("abort", destroy);
  // While the socket passes from one owner to the next, nobody else listens for errors. The next owner finds it closed.
  return socket.on("error", destroy).once("close", () => signal.removeEventListener("abort", destroy));
}

/** Connects to the proxy itself. If the proxy then hangs, the socket fails with `proxy_failed`. */
export async function reachProxy(proxy: URL, signal: AbortSignal, answerMs: number): Promise<Socket> {
  const socket = tied(open(proxy), signal);
  let isConnected = false;
  whenKeptWaiting(socket, answerMs, async () => {
    // A SOCKS proxy greets at once, but an HTTP proxy says nothing until the target has answered.
    if (isConnected && socket.bytesRead > 0) return;
    if (isConnected && !isSocks(proxy) && ((await isAwake(proxy, signal, answerMs)) || socket.bytesRead > 0)) return;
    socket.destroy(proxyFailure(proxy, "it does not answer"));
  });

  await once(socket, proxy.protocol === "https:" ? "secureConnect" : "connect", { signal }).catch((error: unknown) => {
    signal.throwIfAborted();
    throw isProxyFailure(error) ? error : proxyFailure(proxy, `no connection could be made (${codeOf(error)})`);
  });
  isConnected = true;
  return socket;
}

/** Counts the wait in steps, so that a stall of this process, when no answer could be read, uses up only one step. */
function whenKeptWaiting(socket: Socket, waitMs: number, act: () => void): void {
  let steps = 0;
  const timer = setInterval(() => {
    if (++steps < WAIT_STEPS) return;
    clearInterval(timer);
    act();
  }, waitMs / WAIT_STEPS).unref();
  socket.once("close", () => clearInterval(timer));
}

function open(proxy: URL): Socket {
  const host = bareHost(proxy.hostname);
  const options = { ...SOCKET_OPTIONS, host, port: portOf(proxy), lookup };
  if (proxy.protocol !== "https:") return net.connect(options);
  return tls.connect({
    ...options,
    secureContext: sharedSecureContext(),
    servername: net.isIP(host) ? undefined : host,
  });
}

/** Asks an HTTP proxy something that involves no target. Any answer will do. */
export function isAwake(proxy: URL, signal: AbortSignal, answerMs: number): Promise<boolean> {
  if (signal.aborted) return Promise.resolve(false);
  const socket = tied(open(proxy), signal).unref();
  socket.write(`OPTIONS * HTTP/1.1\r\nhost: ${authorityOf(proxy)}\r\nconnection: close\r\n\r\n`);
  return new Promise<boolean>((resolve) => {
    socket.once("data", () => resolve(true)).once("close", () => resolve(false));
    whenKeptWaiting(socket, answerMs, () => resolve(false));
  }).finally(() => socket.destroy());
}
