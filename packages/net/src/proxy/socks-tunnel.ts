import type { Socket } from "node:net";
import type { LonglineError } from "@longline/core";
import { SocksClient } from "socks";
import { bareHost, unescapeBytes } from "../urls.ts";
import { portOf } from "./address.ts";
import { LOGIN_REFUSED, proxyFailure, targetFailure } from "./failures.ts";

// The numbers of RFC 1928.
const VERSION = 5;
const NO_LOGIN = 0;
const PASSWORD = 2;
const REPLIES: Record<number, string> = {
  2: "its rules forbid the connection",
  3: "there is no route to its network",
  4: "there is no route to it",
  5: "it refused the connection",
  6: "the connection timed out",
};

/** Turns a connection to a SOCKS5 proxy into one to the target, which is asked for as `host`. */
export async function tunnelBySocks(socket: Socket, proxy: URL, target: URL, host: string): Promise<void> {
  // The library's errors have no codes, so whose fault it was is read from what the proxy sent.
  const received: Buffer[] = [];
  const record = (chunk: Buffer) => received.push(chunk);
  socket.on("data", record);
  try {
    await SocksClient.createConnection({
      command: "connect",
      existing_socket: socket,
      destination: { host, port: portOf(target) },
      proxy: {
        type: VERSION,
        host: bareHost(proxy.hostname),
        port: portOf(proxy),
        userId: unescapeBytes(proxy.username).toString(),
        password: unescapeBytes(proxy.password).toString(),
      },
    });
  } catch {
    throw explain(Buffer.concat(received), proxy, target);
  } finally {
    socket.off("data", record);
  }
}

function explain(received: Buffer, proxy: URL, target: URL): LonglineError {
  const [version, method, , loginStatus] = received;
  if (version !== VERSION) return proxyFailure(proxy, "it did not answer as a SOCKS5 proxy");
  const isSignedIn = method === NO_LOGIN || (method === PASSWORD && loginStatus === 0);
  if (!isSignedIn) return proxyFailure(proxy, LOGIN_REFUSED);
  const reply = received[method === PASSWORD ? 5 : 3];
  return targetFailure(target, REPLIES[reply ?? 0] ?? "it gave no reason");
}
