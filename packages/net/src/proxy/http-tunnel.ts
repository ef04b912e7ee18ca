import { once } from "node:events";
import { request } from "node:http";
import type { Socket } from "node:net";
import { codeOf } from "../error-code.ts";
import { authorityOf, loginHeaders } from "./address.ts";
import { isProxyFailure, LOGIN_REFUSED, proxyFailure, targetFailure } from "./failures.ts";

// These statuses mean that the proxy's account is unpaid or over its limit, or that it makes no tunnels at all.
const OUT_OF_SERVICE = new Set([402, 405, 429, 501]);

/** Turns a connection to an HTTP proxy into one to the target. */
export async function tunnelByHttp(
  socket: Socket,
  proxy: URL,
  target: URL,
  isAwake: () => Promise<boolean>,
): Promise<void> {
  const path = authorityOf(target);
  const headers = { host: path, connection: "keep-alive", ...loginHeaders(proxy) };
  const asking = request({ method: "CONNECT", path, headers, createConnection: () => socket }).end();
  const [{ statusCode: status }, , head] = await once(asking, "connect").catch(async (error: unknown) => {
    if (isProxyFailure(error)) throw error;
    // Some proxies hang up when they cannot reach the target.
    if (socket.bytesRead === 0 && (await isAwake())) throw targetFailure(target, "it gave no reason");
    throw proxyFailure(proxy, `it did not answer as an HTTP proxy (${codeOf(error)})`);
  });
  if (status === 401 || status === 407) throw proxyFailure(proxy, LOGIN_REFUSED);
  if (OUT_OF_SERVICE.has(status)) throw proxyFailure(proxy, `it answered ${status}`);
  if (status === 504) throw targetFailure(target, "the connection timed out", "timeout");
  if (status >= 300) throw targetFailure(target, `it answered ${status}`);
  if (head.length > 0) socket.unshift(head);
}
