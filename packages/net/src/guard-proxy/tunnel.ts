import type { IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import { requestTarget } from "../urls.ts";
import { FAILURE_HEADER, type Session } from "./session.ts";

export function refuse(client: Duplex, status: string, ...headers: string[]): undefined {
  const lines = [`HTTP/1.1 ${status}`, ...headers, "content-length: 0", "connection: close"];
  client.end(`${lines.join("\r\n")}\r\n\r\n`, () => client.destroy());
}

/** Joins the browser to the target, for a CONNECT or an upgrade. Never throws. */
export async function tunnel(session: Session, url: URL, incoming: IncomingMessage, head: Buffer): Promise<void> {
  const client = incoming.socket;
  try {
    const target = await session.dialer.tunnel(url, session.signal);
    session.noteSuccess(url);
    if (client.destroyed) return void target.destroy();
    if (incoming.method === "CONNECT") client.write("HTTP/1.1 200 Connection Established\r\n\r\n");
    else target.write(upgradeRequest(url, incoming), "latin1");
    target.write(head);
    client.once("close", () => target.destroy()).pipe(target);
    target.once("close", () => client.destroySoon()).pipe(client);
    target.on(
      "data",
      session.allowance.counter(url, () => target.destroy()),
    );
  } catch (error) {
    session.noteFailure(url, error);
    refuse(client, "502 Bad Gateway", `${FAILURE_HEADER}: 1`);
  }
}

function upgradeRequest(url: URL, { method, headersDistinct }: IncomingMessage): string {
  const headers = Object.entries(headersDistinct)
    .filter(([name]) => !name.startsWith("proxy-"))
    .flatMap(([name, values = []]) => values.map((value) => `${name}: ${value}\r\n`));
  return `${method} ${requestTarget(url)} HTTP/1.1\r\n${headers.join("")}\r\n`;
}
