import { connect } from "node:net";
import { join } from "node:path";
import { makePrivateDir, newSecret, remove } from "./files.ts";
import { findRedis, type RedisBinary, type RedisSearch } from "./redis-binary.ts";
import { type EmbeddedServer, type ServerOptions, startServer } from "./server.ts";

interface RedisOptions extends ServerOptions, RedisSearch {
  /** What `findRedis` gave, to save looking again. */
  binary?: RedisBinary | undefined;
}

/** Runs a Redis that keeps nothing on disk: Postgres holds everything that matters. */
export async function startRedis(options: RedisOptions): Promise<EmbeddedServer> {
  await makePrivateDir(options.dataDir);
  const binary = options.binary ?? (await findRedis(options));

  return startServer("Redis", options, async (socketDir) => {
    const socket = join(socketDir, "redis.sock");
    const password = newSecret();
    const config = [
      "port 0",
      `unixsocket ${socket}`,
      "unixsocketperm 700",
      `requirepass ${password}`,
      'save ""',
      "appendonly no",
      "maxmemory-policy noeviction",
      "loglevel warning",
    ];
    return {
      url: `unix://${socket}?password=${password}`,
      command: { ...binary, args: ["-"], input: `${config.join("\n")}\n`, cwd: socketDir, stopSignal: "SIGTERM" },
      async tidy() {
        await remove(socket);
        return 0;
      },
      isReady: () => accepts(socket),
    };
  });
}

function accepts(path: string): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(path, () => {
      socket.destroy();
      resolve(true);
    });
    socket.once("error", () => resolve(false));
  });
}
