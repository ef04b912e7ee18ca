import { codingsOf, encodedLimit } from "./body.ts";
import type { Lease } from "./connections.ts";
import type { ResponseHeaders } from "./types.ts";

const REDIRECTS = new Set([301, 302, 303, 307, 308]);
// When one of these is repeated, joining the values would make it unreadable.
const SINGLE_VALUED = new Set(["content-length", "content-type", "etag", "last-modified", "location", "retry-after"]);

export interface Reply {
  status: number;
  headers: ResponseHeaders;
  setCookies: string[];
  /** Set only for a redirect that can be followed. Its body is not read. */
  location: string | undefined;
  /** Still compressed. */
  body: Buffer;
  /** Reading stopped because the body is too large. */
  overflowed: boolean;
}

interface Hop {
  /** What the request line asks for. */
  path: string;
  headers: Map<string, string>;
  body: string | undefined;
  maxBytes: number;
  truncate: boolean;
  signal: AbortSignal;
}

/** One request and its reply. Uses undici's callbacks, which spare a stream for each body. Always ends the lease. */
export async function exchange({ client, release }: Lease, hop: Hop): Promise<Reply> {
  const { promise: done, resolve: stop, reject } = Promise.withResolvers<void>();
  const onAbort = () => reject(hop.signal.reason);
  const chunks: Buffer[] = [];
  let head: ReturnType<typeof readHead> | undefined;
  let limit = hop.maxBytes;
  let size = 0;
  let overflowed = false;
  let ended = false;

  hop.signal.addEventListener("abort", onAbort);
  try {
    client.dispatch(
      {
        method: hop.body === undefined ? "GET" : "POST",
        body: hop.body,
        path: hop.path,
        headers: [...hop.headers].flat(),
      },
      {
        onRequestStart() {},
        onResponseStart(_controller, status, headers) {
          if (status < 200) return;
          head = readHead(status, headers);
          // A redirect's body is not waited for. If it came with the headers, the connection is still kept.
          if (head.location) return stop();
          if (codingsOf(head.headers).length > 0) limit = encodedLimit(hop.maxBytes);
          const hasBody = status !== 204 && status !== 304;
          overflowed = hasBody && !hop.truncate && Number(head.headers["content-length"]) > limit;
          if (overflowed) stop();
        },
        onResponseData(_controller, chunk) {
          if (overflowed) return;
          chunks.push(chunk);
          size += chunk.length;
          overflowed = size > limit;
          if (overflowed) stop();
        },
        onResponseEnd() {
          ended = true;
          stop();
        },
        onResponseError: (_controller, error) => reject(error),
      },
    );
    await done;
  } finally {
    hop.signal.removeEventListener("abort", onAbort);
    release(ended);
  }
  if (!head) throw new Error("the answer ended before its headers");
  return { ...head, body: Buffer.concat(chunks, Math.min(size, limit)), overflowed };
}

function readHead(status: number, received: Record<string, string | string[] | undefined>) {
  const headers: ResponseHeaders = {};
  for (const [name, value] of Object.entries(received)) {
    if (!Array.isArray(value)) headers[name] = value;
    else headers[name] = SINGLE_VALUED.has(name) ? value[0] : value.join(", ");
  }
  const location = (REDIRECTS.has(status) && headers.location) || undefined;
  return { status, headers, location, setCookies: [received["set-cookie"] ?? []].flat() };
}
