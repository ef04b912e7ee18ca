import type { Runtime } from "./runtime.ts";

export interface Stoppable {
  /** Takes no more work, and finishes or hands back what it holds. */
  stop(): Promise<void>;
}

interface Renewal<Item> {
  /** A failure is logged, and the next heartbeat tries again. */
  renew(items: Item[]): Promise<void>;
  /** For what else lapses like a lease. It is called even while nothing is held. */
  onHeartbeat?(): void;
  longestHeartbeatMs?: number;
}

/** The leases that one worker holds on pages, tasks or webhook endpoints. */
interface Leases<Item> {
  /** Runs a statement that leases items, and keeps renewing them. */
  take(lease: Promise<Item[]>): Promise<Item[]>;
  /** For items that have been committed or handed back. */
  end(items: Item[]): void;
  count(): number;
  /**
   * Renews until `finish` is done. Its signal is aborted when a quarter of the shutdown period has passed. Work that is
   * still running must then stop, and has the remaining time to hand its items back.
   */
  stop(finish: (timeIsUp: AbortSignal) => Promise<unknown>): Promise<void>;
}

const HEARTBEATS_PER_LEASE = 4;
const FINISHING_SHARE = 0.25;

export function holdLeases<Item>(
  { settings, logFailure }: Pick<Runtime, "settings" | "logFailure">,
  { renew, onHeartbeat, longestHeartbeatMs = Infinity }: Renewal<Item>,
): Leases<Item> {
  const held = new Set<Item>();

  function beat(): void {
    if (held.size > 0) renew([...held]).catch((error: unknown) => logFailure("renewing leases", error));
    onHeartbeat?.();
  }
  const heartbeatMs = Math.min((settings.leaseSeconds * 1_000) / HEARTBEATS_PER_LEASE, longestHeartbeatMs);
  const heartbeat = setInterval(beat, heartbeatMs).unref();

  return {
    count: () => held.size,

    async take(lease) {
      const items = await lease;
      for (const item of items) held.add(item);
      return items;
    },

    end(items) {
      for (const item of items) held.delete(item);
    },

    async stop(finish) {
      const timeIsUp = new AbortController();
      const timer = setTimeout(() => timeIsUp.abort(), settings.shutdownSeconds * 1_000 * FINISHING_SHARE);
      try {
        await finish(timeIsUp.signal);
      } finally {
        clearTimeout(timer);
        clearInterval(heartbeat);
      }
    },
  };
}
