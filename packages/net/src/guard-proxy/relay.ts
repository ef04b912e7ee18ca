import type { ServerResponse } from "node:http";
import { isHtml } from "../http/body.ts";
import type { Connection } from "../http/connections.ts";
import { checkCopy, isWhole, mayGoOn, stopsInText } from "../http/ending.ts";
import { headersOf } from "../http/response-headers.ts";
import type { ResponseHeaders } from "../http/types.ts";
import type { Ending, Head, WireRequest } from "../http/wire/types.ts";
import { FAILURE_HEADER, type Session } from "./session.ts";

// Of a larger page no copy is kept, so the browser meets its faulty ending as it is.
const KEPT = { mostBytes: 2 ** 20, mostInflatedBytes: 8 * 2 ** 20 };
const FRAMING = ["content-length", "transfer-encoding"];

export const isForOneHop = (name: string) => /^(connection|keep-alive|proxy-.*|te|trailer|upgrade)$/i.test(name);

/** A copy of an HTML answer, by which its ending is judged. */
interface Page {
  headers: ResponseHeaders;
  chunks: Buffer[];
  bytes: number;
}

interface Relay {
  session: Session;
  url: URL;
  connection: Connection;
  request: WireRequest;
  outgoing: ServerResponse;
  /** The browser has gone. */
  left: AbortSignal;
}

/**
 * Sends a request, and streams its answer to the browser in framing of the proxy's own, so that no site's bytes can pass
 * for a second answer. Settles at the answer's head, and always releases the connection.
 */
export function relay({ session, url, connection, request, outgoing, left }: Relay): Promise<"passedOn" | "407"> {
  const { promise, resolve, reject } = Promise.withResolvers<"passedOn" | "407">();
  const { channel } = connection;
  const count = session.allowance.counter(url, () => {
    release();
    outgoing.destroy();
  });
  let page: Page | undefined;
  let isReleased = false;

  function release(): void {
    if (isReleased) return;
    isReleased = true;
    left.removeEventListener("abort", onLeft);
    outgoing.off("drain", channel.resume);
    channel.resume();
    connection.release(true);
  }

  function onError(error: unknown): void {
    release();
    reject(error);
  }
  const onLeft = () => onError(left.reason);

  function onHead({ status, fields, length }: Head): void {
    if (status === 407) {
      release();
      resolve("407");
      return;
    }
    const { headers } = headersOf(fields);
    if (isHtml(headers) && request.method !== "HEAD") page = { headers, chunks: [], bytes: 0 };
    const passed = fields.filter(
      ([name]) => !isForOneHop(name) && ![FAILURE_HEADER, ...FRAMING].includes(name.toLowerCase()),
    );
    // A page goes in chunks, as its length may turn out to be wrong.
    if (length !== undefined && !page) passed.push(["Content-Length", String(length)]);
    // `flushHeaders` would encode the head as UTF-8, and so spoil the raw bytes of a Location or a cookie.
    outgoing.writeHead(status, passed.flat()).write(Buffer.alloc(0));
    session.noteSuccess(url);
    resolve("passedOn");
  }

  function onData(chunk: Buffer): void {
    if (isReleased) return;
    if (page) {
      page.chunks.push(chunk);
      page.bytes += chunk.length;
      if (page.bytes > KEPT.mostBytes) page = undefined;
    }
    if (!outgoing.write(chunk)) channel.pause();
    count(chunk);
  }

  async function onEnd(ending: Ending): Promise<void> {
    if (isReleased) return;
    release();
    if (page ? await isSound(page, ending) : !("error" in ending)) outgoing.end();
    // The browser gets all that came, and sees that the end is missing.
    else outgoing.socket?.destroySoon();
  }

  left.addEventListener("abort", onLeft);
  outgoing.on("drain", channel.resume);
  try {
    const wantsSurplus = () => page !== undefined && mayGoOn(page.headers, page.chunks);
    const expectsSurplus = () => page !== undefined && stopsInText(page.headers, page.chunks);
    channel.send(request, {
      onHead,
      onData,
      wantsSurplus,
      expectsSurplus,
      onEnd: (ending) => void onEnd(ending),
      onError,
    });
  } catch (error) {
    onError(error);
  }
  return promise;
}

/** A browser would stop at a whole page's faulty ending, and would show half a gzip stream as if it were the page. */
function isSound(page: Page, ending: Ending): Promise<boolean> {
  return checkCopy({ ...page, maxBytes: KEPT.mostInflatedBytes }, (decoded) => {
    const hasEndedWell = !("error" in ending) && !decoded.error;
    return !decoded.hadExtraLayer && (hasEndedWell || isWhole(decoded));
  });
}
