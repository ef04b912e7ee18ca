import { hash } from "node:crypto";
import { ignoreOutage } from "@longline/core";
import { type Queue, SHARED_PREFIX } from "@longline/queue";
import type { Store } from "@longline/store";
import type { LogFailure, Logger } from "./log.ts";
import { createNotifier } from "./notifier.ts";

type Cluster = Store["cluster"];

const LOOK_EVERY_MS = 2_000;
const HOLD_MS = 6_000;
// After a failover or a restart, the old server's hold has lapsed long before this.
const COPY_AFTER_MS = 2 * HOLD_MS;
/** Signalled by a process that is about to change its prefix, so that the others do so at the same moment. */
const PREFIX_CHANNEL = "prefix";

/** The cluster's own prefix in Redis or, while processes of the first release run, the one that they use. */
async function findPrefix(cluster: Cluster) {
  let identity = await cluster.readIdentity();
  if (identity.id === null) {
    // A Postgres that takes no writes must not keep a role from starting. The next look tries again.
    await cluster.replaceId(null).catch(ignoreOutage);
    identity = await cluster.readIdentity();
  }
  const { id, place, server, isFirstReleaseConnected } = identity;
  const own = `${SHARED_PREFIX}:${hash("sha256", `${id}/${place}`).slice(0, 12)}`;
  return { prefix: isFirstReleaseConnected ? SHARED_PREFIX : own, id, server };
}

interface Deps {
  cluster: Cluster;
  /** `LONGLINE_REDIS_PREFIX`. */
  chosen: string | undefined;
  log: Logger;
  logFailure: LogFailure;
}

/** Keeps the queue under the prefix that Postgres gives. Returns the function that stops it. */
function followPrefix(queue: Queue, { cluster, log, logFailure }: Deps): () => void {
  const { notify, wait } = createNotifier();
  const stopListening = queue.signals.listen(PREFIX_CHANNEL, notify);
  let isStopped = false;
  let othersSince: number | undefined;

  async function look(): Promise<void> {
    const since = othersSince ?? performance.now();
    othersSince = undefined;
    const { prefix, id, server } = await findPrefix(cluster);
    if (isStopped) return;
    if (prefix !== queue.prefix.get()) {
      queue.signals.send(PREFIX_CHANNEL);
      queue.prefix.change(prefix);
      return log.info({ prefix }, "changed the prefix in Redis");
    }

    // A server restored from a snapshot looks just like a promoted replica, except that the original still runs.
    if (prefix === SHARED_PREFIX || server === null) return;
    if (await queue.prefix.hold(server, HOLD_MS).catch(() => true)) return;
    if (performance.now() - since < COPY_AFTER_MS) {
      othersSince = since;
      return;
    }
    log.warn(
      { prefix },
      "a cluster on a copy of this database uses the same prefix in Redis, so this one takes another",
    );
    await cluster.replaceId(id);
    notify();
  }

  void (async () => {
    while (!isStopped) {
      await look().catch((error: unknown) => isStopped || logFailure("reading the cluster's identity", error));
      await wait(LOOK_EVERY_MS);
    }
  })();

  return () => {
    isStopped = true;
    stopListening();
    notify();
  };
}

/** Opens the queue under the prefix that the operator chose, or else under one that keeps this cluster from others. */
export async function openUnderPrefix(open: (prefix: string) => Promise<Queue>, deps: Deps): Promise<Queue> {
  const { chosen, cluster, log } = deps;
  const found = await findPrefix(cluster);
  const prefix = chosen ?? found.prefix;
  if (found.prefix === SHARED_PREFIX && prefix !== SHARED_PREFIX) {
    log.warn("LONGLINE_REDIS_PREFIX keeps this process from sharing work and limits with those of the first release");
  }
  const queue = await open(prefix);
  if (chosen) return queue;

  const stopFollowing = followPrefix(queue, deps);
  return {
    ...queue,
    close() {
      stopFollowing();
      return queue.close();
    },
  };
}
