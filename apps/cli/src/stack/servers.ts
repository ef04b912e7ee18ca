import type { Settings } from "@longline/core";
import type { ConnectedSettings } from "@longline/pipeline";
import { startPostgres } from "../embedded/postgres.ts";
import { startRedis } from "../embedded/redis.ts";
import type { EmbeddedServer } from "../embedded/server.ts";
import { tell } from "../output.ts";
import { secretKeyFor } from "./data-folder.ts";
import type { Teardown } from "./teardown.ts";

interface Plan {
  dataDir: string;
  discardData?: boolean;
  teardown: Teardown;
  stop: AbortSignal;
}

/** Room for listeners, migrations and upkeep beside the pool. */
const EXTRA_CONNECTIONS = 30;

export const needsEmbedding = (settings: Settings) => !settings.databaseUrl || !settings.redisUrl;

/** Starts whichever of Postgres and Redis has no URL, and completes the settings. */
export async function embedServers(settings: Settings, plan: Plan): Promise<ConnectedSettings> {
  const { dataDir, discardData = false, teardown, stop } = plan;
  const adopt = async (starting: Promise<EmbeddedServer>) => {
    const server = await starting;
    teardown.release(server.stop);
    return server.url;
  };
  const secretKey = await secretKeyFor(settings);
  const maxConnections = Math.ceil(1.5 * settings.databasePoolSize) + EXTRA_CONNECTIONS;
  const urls = [
    settings.databaseUrl ?? adopt(startPostgres({ dataDir, notify: tell, maxConnections, discardData })),
    settings.redisUrl ?? adopt(startRedis({ dataDir, notify: tell, signal: stop })),
  ] as const;
  // If one fails, the other must finish starting so that it can be stopped.
  await Promise.allSettled(urls);
  stop.throwIfAborted();
  const [databaseUrl, redisUrl] = await Promise.all(urls);
  return { ...settings, secretKey, databaseUrl, redisUrl };
}
