import type { IncomingMessage, ServerResponse } from "node:http";
import { LonglineError } from "@longline/core";
import { codeOf } from "../error-code.ts";
import { NOT_HTTP } from "../http/wire/faults.ts";
import { fieldsOf, type WireRequest } from "../http/wire/types.ts";
import { loginHeaders } from "../proxy/address.ts";
import { requestTarget } from "../urls.ts";
import { isForOneHop, relay } from "./relay.ts";
import { FAILURE_HEADER, type Session } from "./session.ts";

/** Passes on one plain HTTP request, and its answer. Never throws. */
export async function forward(session: Session, url: URL, incoming: IncomingMessage, outgoing: ServerResponse) {
  const left = new AbortController();
  outgoing.once("close", () => outgoing.writableFinished || left.abort());
  try {
    if ((await ask(session, url, incoming, outgoing, left.signal)) === "passedOn") return;
    await session.dialer.check407(url, session.signal);
    // The browser would take a site's 407 for this proxy's own request to log in.
    throw new LonglineError("bad_response", `${url.host} answered 407, which only a proxy may do.`);
  } catch (error) {
    if (left.signal.aborted) return;
    session.noteFailure(url, error);
    outgoing.writeHead(502, "Bad Gateway", { [FAILURE_HEADER]: "1", connection: "close" }).end();
  }
}

async function ask(session: Session, url: URL, incoming: IncomingMessage, outgoing: ServerResponse, left: AbortSignal) {
  const request = requestOf(session, url, incoming);
  const isRepeatable = !request.body && (request.method === "GET" || request.method === "HEAD");
  for (;;) {
    let wasReused = false;
    try {
      const connection = await session.connect(url, left);
      wasReused = connection.wasReused;
      return await relay({ session, url, connection, request, outgoing, left });
    } catch (error) {
      if (left.aborted || error instanceof LonglineError) throw error;
      // The other side may close a kept connection just as it is used again.
      if (wasReused && isRepeatable && codeOf(error) !== NOT_HTTP) continue;
      await session.dialer.checkCutOff(url, session.signal);
      throw error;
    }
  }
}

/** Keeps the headers' spelling and order, by which sites tell a browser from a bot. */
function requestOf({ dialer, proxy }: Session, url: URL, incoming: IncomingMessage): WireRequest {
  const isForwarded = proxy !== undefined && dialer.forwards(url);
  const own = fieldsOf(incoming.rawHeaders).filter(([name]) => !isForOneHop(name) && name.toLowerCase() !== "host");
  const hasBody = "content-length" in incoming.headers || "transfer-encoding" in incoming.headers;
  return {
    method: incoming.method ?? "GET",
    path: (isForwarded ? url.origin : "") + requestTarget(url),
    host: url.host,
    fields: isForwarded ? [...own, ...Object.entries(loginHeaders(proxy))] : own,
    body: hasBody ? incoming : undefined,
  };
}
