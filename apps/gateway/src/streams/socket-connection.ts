import type { WebSocket } from "ws";
import { type Connection, PIECE_BYTES } from "./streams.ts";

/** A WebSocket whose server has `autoPong` off. A peer that answers no ping for `stallMs` is dropped. */
export function socketConnection(socket: WebSocket, stallMs: number, closeGracefully: () => void): Connection {
  let unanswered: NodeJS.Timeout | undefined;
  const destroy = () => socket.terminate();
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
      // A ping queues behind the documents, so a reader that still takes documents is not dropped for a late pong.
      forgetPing();
      socket.send(piece, { binary: false, fin: isLast }, (error) => error || written());
    },
    sendHeartbeat() {
      if (socket.readyState !== socket.OPEN) return;
      unanswered ??= setTimeout(destroy, stallMs);
      socket.ping();
    },
    closeGracefully,
    destroy,
    onClose: (listener) => void socket.once("close", listener),
  };
}
