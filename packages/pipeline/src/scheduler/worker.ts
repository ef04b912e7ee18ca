import { type Engine, hasEnded, type Lane, messageOf } from "@longline/core";
import type { HttpClient } from "@longline/net";
import type { Turn } from "@longline/queue";
import type { LeasedPage, StoredJob } from "@longline/store";
import { LRUCache } from "lru-cache";
import { createPageCache } from "../page/cache/page-cache.ts";
import { createConverter } from "../page/convert/converter.ts";
import type { Render } from "../page/render.ts";
import { createVisitor } from "../page/visit-page.ts";
import type { Permit } from "../politeness/permit.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { storeFor } from "../runtime/store-for.ts";
import { STOPPED_CHANNEL, stopJob, wakeLanes } from "../runtime/wake.ts";
import { createCommitter } from "./committer.ts";
import { createPaces } from "./hand.ts";
import { createLeasing } from "./leasing.ts";
import { createPageWork } from "./trials.ts";
import { type TurnDeps, takeTurn } from "./turn.ts";
import { createTurnstile } from "./turnstile.ts";

export interface Worker {
  /** Takes no more work, and finishes or hands back what it holds. */
  stop(): Promise<void>;
}

const JOBS_CACHED = 500;
const OUTAGE_RETRY_MS = 1_000;
// Of the grace period. Pages still loading after that are handed back.
export const FINISHING_SHARE = 0.25;

/** Serves lanes until it is stopped: the browser's if it can `render`, and otherwise those of plain HTTP. */
export async function startWorker(
  runtime: Runtime,
  { http, render, concurrency }: { http: HttpClient; render?: Render; concurrency: number },
): Promise<Worker> {
  const engine: Engine = render ? "browser" : "http";
  const { store, queue, settings, metrics, report } = runtime;
  const leases = new Set<LeasedPage>();
  const permits = new Set<Permit>();
  const running = new Map<AbortController, string>();
  let stopping = false;

  const converter = createConverter();
  const cache = createPageCache(runtime);
  const committer = createCommitter(runtime, (pages) => {
    for (const page of pages) leases.delete(page);
    cache.release(pages);
  });
  const visitPage = createVisitor({ runtime, http, render, converter, cache });
  const work = createPageWork({ store, committer, visitPage });
  const deps: TurnDeps = {
    runtime,
    committer,
    cache,
    paces: createPaces(),
    leasePages: createLeasing(store),
    passTurnstile: createTurnstile(),
    leases,
    permits,
    work,
    isStopping: () => stopping,
  };

  // Only a job's spec is read from here, and that never changes. A scrape is read anew, to see if it is still wanted.
  const jobs = new LRUCache<string, StoredJob>({ max: JOBS_CACHED });
  async function jobOf({ jobId: id, tier }: Lane): Promise<StoredJob | undefined> {
    const known = jobs.get(id);
    if (known) return known;
    const stored = await storeFor(store, tier === "scrape").readJob(id);
    if (!stored || (stored.kind === "scrape" && hasEnded(stored))) return undefined;
    try {
      // This copy outlives the job, and a fetch has no use for a model's key.
      const job = store.withSecrets({ ...stored, modelKey: null });
      if (job.kind !== "scrape") jobs.set(id, job);
      return job;
    } catch (error) {
      // A batch or a crawl waits for a worker that has the right key. A waiting caller is told instead.
      if (stored.deadlineAt) await stopJob(runtime, id, { code: "unavailable", message: messageOf(error) });
      throw error;
    }
  }

  async function take({ lane, slot }: Turn): Promise<number | null> {
    const controller = new AbortController();
    running.set(controller, lane.jobId);
    metrics.turns.inc({ tier: lane.tier });
    try {
      if (slot === "alarm") return await wakeLanes(runtime, [{ lane, pages: 4 }]).then(() => null);
      const job = await jobOf(lane);
      if (!job) return null;
      const rules = await runtime.rules.of(job.teamId);
      return await takeTurn(deps, { job, rules, lane, slot, signal: controller.signal });
    } catch (error) {
      report("taking a turn", error);
      return OUTAGE_RETRY_MS;
    } finally {
      running.delete(controller);
      metrics.turns.dec({ tier: lane.tier });
    }
  }

  const stopListening = queue.signals.listen(STOPPED_CHANNEL, (stoppedId) => {
    for (const [controller, jobId] of running) if (jobId === stoppedId) controller.abort();
  });

  const heartbeat = setInterval(
    () => {
      if (leases.size > 0) store.renewLeases([...leases]).catch((error) => report("renewing leases", error));
      for (const permit of permits) permit.keepSeats().catch((error) => report("renewing seats", error));
      cache.renewClaims();
    },
    (settings.leaseSeconds * 1_000) / 4,
  ).unref();

  const consumer = await queue.consume({ engine, concurrency, take });

  return {
    async stop() {
      stopping = true;
      const abortAll = () => {
        for (const controller of running.keys()) controller.abort();
      };
      const impatience = setTimeout(abortAll, settings.shutdownSeconds * 1_000 * FINISHING_SHARE);
      await consumer.stop();
      clearTimeout(impatience);
      await committer.drain();
      clearInterval(heartbeat);
      stopListening();
      await converter.close();
    },
  };
}
