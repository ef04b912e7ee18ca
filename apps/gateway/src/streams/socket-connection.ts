import type { WebSocket } from "ws";
import { PIECE_BYTES, type Wire } from "./streams.ts";

/** A WebSocket whose server has `autoPong` off. A peer that answers no ping for `stallMs` is dropped. */
export function socketWire(socket: WebSocket, stallMs: number, leave: () => void): Wire {
  let unanswered: NodeJS.Timeout | undefined;
  const cut = () => socket.terminate();
  function forgetPing(): void {
    clearTimeout(unanswered);
    unanswered = undefined;
  }

  socket.on("pong", forgetPing);
  socket.on("close", forgetPing);
  // Pongs for a peer that pings and never reads would pile up here.
  socket.on("ping", (data) => socket.bufferedAmount < 2 * PIECE_BYTES && socket.pong(data));
  // The peer broke the protocol, and `ws` is already closing with the code that says how.
  socket.on("error", () => {});

  return {
    write(piece, isLast, written) {
      // A ping waits its turn behind the documents, so a reader that takes them is not late.
      forgetPing();
      socket.send(piece, { binary: false, fin: isLast }, (error) => error || written());
    },
    beat() {
      if (socket.readyState !== socket.OPEN) return;
      unanswered ??= setTimeout(cut, stallMs);
      socket.ping();
    },
    leave,
    cut,
    onClose: (listener) => void socket.once("close", listener),
  };
}
