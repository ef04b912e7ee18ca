import { Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";

const QUIET_MS = 500;
// A probe's wait is counted in ticks, not on the clock, so that a pause of this process is not blamed on Postgres.
const PROBE = { tickMs: 250, ticks: 12 };

/** Whether the server sends any bytes to a new connection. An error message from it counts too. */
async function answersProbe(url: string): Promise<boolean> {
  const socket = new Socket().unref();
  const client = new pg.Client({ connectionString: url, stream: () => socket }).on("error", () => {});
  let over = false;
  const greeting = client
    .connect()
    .then(() => client.end())
    .catch(() => {})
    .then(() => {
      over = true;
    });
  for (let tick = 0; tick < PROBE.ticks && !over; tick++) {
    await Promise.race([greeting, sleep(PROBE.tickMs, undefined, { ref: false })]);
  }
  socket.destroy();
  return socket.bytesRead > 0;
}

/**
 * Notices a server that has gone silent. A network partition closes no connection, and a time limit on statements
 * would also cut off those that are merely slow. So when calls are waiting and no bytes arrive, a new connection probes
 * the server. If the probe gets no answer either, every connection is dropped, and calls fail at once until one does.
 */
export function watchForSilence(url: string, unavailable: (cause: Error) => Error) {
  const sockets = new Set<Socket>();
  const silence = new Error("it does not answer");
  const bytesRead = () => [...sockets].reduce((bytes, socket) => bytes + socket.bytesRead, 0);
  let calls = 0;
  let silent = false;
  let watching = false;
  let closed = false;

  async function watch(): Promise<void> {
    watching = true;
    while (!closed && (calls > 0 || silent)) {
      const before = bytesRead();
      await sleep(QUIET_MS, undefined, { ref: false });
      if (!silent && (calls === 0 || bytesRead() !== before)) continue;
      silent = !(await answersProbe(url)) && bytesRead() <= before;
      if (silent) for (const socket of sockets) socket.destroy(silence);
    }
    watching = false;
  }

  return {
    newSocket(): Socket {
      const socket = new Socket().once("close", () => sockets.delete(socket));
      sockets.add(socket);
      // For a call that was queued for a connection when the silence was found.
      if (silent) setImmediate(() => socket.destroy(silence));
      return socket;
    },
    async during<T>(call: () => Promise<T>): Promise<T> {
      if (silent) throw unavailable(silence);
      calls++;
      if (!watching) void watch();
      try {
        return await call();
      } finally {
        calls--;
      }
    },
    stop() {
      closed = true;
    },
  };
}
