import { type ClientHttp2Stream, connect, constants } from "node:http2";
import type { Socket } from "node:net";
import { cutOff, noAnswer } from "./faults.ts";
import { type Channel, fieldsOf, type Head, MAX_HEAD_BYTES, USUAL_KEEP_ALIVE_MS } from "./types.ts";

// The protocol's 64 KiB would cost a round trip for each such part of a page. This much may arrive during a pause.
const WINDOW_BYTES = 512 * 1024;
const SETTINGS = { enablePush: false, initialWindowSize: WINDOW_BYTES, maxHeaderListSize: MAX_HEAD_BYTES };

/** For requests without a body. */
export function http2Channel(socket: Socket, origin: string): Channel {
  const session = connect(origin, { createConnection: () => socket, settings: SETTINGS, maxHeaderListPairs: 2_000 });
  // A failure also shows on the stream.
  session.on("error", () => {}).once("connect", () => session.destroyed || session.setLocalWindowSize(WINDOW_BYTES));
  let stream: ClientHttp2Stream | undefined;
  let isFree = true;

  return {
    send({ method, path, host, fields }, listener) {
      const asked = session.request({
        ":method": method,
        ":path": path,
        ":authority": host,
        ...Object.fromEntries(fields),
      });
      stream = asked;
      isFree = false;
      let hasHead = false;
      let failure: Error | undefined;

      asked.on("response", (headers, _flags, raw: string[]) => {
        hasHead = true;
        listener.onHead(headOf(Number(headers[":status"]), raw));
      });
      asked.on("data", listener.onData).on("error", (error) => {
        failure = error;
      });
      asked.on("close", () => {
        // Through its listener, the stream would keep the whole body in memory while the connection is idle.
        stream = undefined;
        isFree = hasHead && !failure && asked.rstCode === constants.NGHTTP2_NO_ERROR && asked.readableEnded;
        if (!hasHead) listener.onError(failure ?? noAnswer());
        else listener.onEnd(isFree ? { kind: "clean" } : { kind: "cut", error: cutOff() });
      });
    },
    pause: () => void stream?.pause(),
    resume: () => void stream?.resume(),
    keepAliveMs: () => (isFree && !session.closed && !session.destroyed ? USUAL_KEEP_ALIVE_MS : 0),
    destroy() {
      session.destroy();
      socket.destroy();
    },
  };
}

function headOf(status: number, raw: string[]): Head {
  const fields = fieldsOf(raw).filter(([name]) => !name.startsWith(":"));
  const length = fields.find(([name]) => name === "content-length")?.[1];
  return { status, fields, length: length ? Number(length) : undefined, isGuessed: false };
}
