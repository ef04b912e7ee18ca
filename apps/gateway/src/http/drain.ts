import type { Server, ServerResponse } from "node:http";
import type { Socket } from "node:net";

const SWEEP_MS = 50;

/** Gives the function that closes `server` gently. Whatever is still open after `graceMs` is cut off. */
export function createDrain(server: Server, graceMs: number): () => Promise<void> {
  const sockets = new Set<Socket>();
  const answers = new Set<ServerResponse>();
  let drained: Promise<void> | undefined;

  server.on("connection", (socket) => {
    sockets.add(socket);
    socket.once("close", () => sockets.delete(socket));
  });
  server.prependListener("request", (_request, answer) => {
    if (drained) answer.shouldKeepAlive = false;
    answers.add(answer);
    answer.once("close", () => answers.delete(answer));
  });

  function closeIdle(): void {
    server.closeIdleConnections();
    // Node counts a connection that has never sent a byte as busy.
    for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
  }

  async function drain(): Promise<void> {
    // Their answers say `Connection: close`, so that no client sends another request after them.
    for (const answer of answers) answer.shouldKeepAlive = false;
    const sweep = setInterval(closeIdle, SWEEP_MS);
    const deadline = setTimeout(() => server.closeAllConnections(), graceMs);
    await new Promise((resolve) => server.close(resolve));
    clearInterval(sweep);
    clearTimeout(deadline);
  }

  return () => {
    drained ??= drain();
    return drained;
  };
}
