import { isOutage } from "@longline/core";
import { holdLeases, type Stoppable } from "./leases.ts";
import { createNotifier } from "./notifier.ts";
import type { Runtime } from "./runtime.ts";

/** Thrown by work that finds its job ended or paused, or its lease passed to another worker. Nothing has gone wrong. */
export class LeaseLost extends Error {}

interface HandBack {
  /** Nobody takes the item again for this long. */
  delayMs: number;
  /** Its work threw something other than an outage of a store. */
  crashed: boolean;
}

/** One kind of background work, whose items are rows in Postgres. */
interface LeasedWork<Item> {
  /** Names it in the log, as in "delivering webhooks". */
  activity: string;
  mostAtOnce: number;
  /** Signalled when there may be items to take. Without it, give `pollMs`. */
  channel?: string;
  /** Signals can come by the hundred, and all within this time share one `take`. */
  leastGapMs: number;
  /** Without it, the loop takes only after a signal, or when an item is done. */
  pollMs?: number;
  /** Awaited before each `take` but the first. */
  beforeTake?(): Promise<void>;

  take(count: number): Promise<Item[]>;
  /** Resolves to the items that are no longer wanted, whose work is then aborted. */
  renew(items: Item[]): Promise<Item[]>;
  /** Resolves to a delay to have the item handed back, or to nothing when its own commit has ended the lease. */
  run(item: Item, signal: AbortSignal): Promise<{ delayMs: number } | undefined>;
  /** Also follows a `run` that throws. If it fails too, the lease runs out. */
  handBack(item: Item, how: HandBack): Promise<void>;
}

interface RunningWork<Item> extends Stoppable {
  abortWhere(isUnwanted: (item: Item) => boolean): void;
}

const DELAY_AFTER_FAILURE_MS = 1_000;

/** Takes items as they come due, runs them side by side, renews their leases, and hands back those left undone. */
export function startLeasedWork<Item>(
  runtime: Pick<Runtime, "settings" | "queue" | "logFailure">,
  work: LeasedWork<Item>,
): RunningWork<Item> {
  const running = new Map<Item, { controller: AbortController; done: Promise<void> }>();
  const { notify, wait } = createNotifier();
  const logFailure = (error: unknown) => runtime.logFailure(work.activity, error);
  const leases = holdLeases<Item>(runtime, {
    async renew(items) {
      for (const item of await work.renew(items)) running.get(item)?.controller.abort();
    },
  });
  let isStopping = false;

  async function run(item: Item, signal: AbortSignal): Promise<HandBack | undefined> {
    try {
      const left = await work.run(item, signal);
      return left && { delayMs: left.delayMs, crashed: false };
    } catch (error) {
      if (signal.aborted || error instanceof LeaseLost) return { delayMs: 0, crashed: false };
      logFailure(error);
      return { delayMs: DELAY_AFTER_FAILURE_MS, crashed: !isOutage(error) };
    }
  }

  async function serve(item: Item, signal: AbortSignal): Promise<void> {
    const handBack = await run(item, signal);
    if (handBack) await work.handBack(item, handBack).catch(logFailure);
    leases.end([item]);
    running.delete(item);
    // There is room again, and a signal that came while the item was leased found nothing to take.
    notify();
    if (handBack?.delayMs) setTimeout(notify, handBack.delayMs).unref();
  }

  async function takeMore(): Promise<void> {
    const room = work.mostAtOnce - leases.count();
    if (room <= 0) return;
    for (const item of await leases.take(work.take(room))) {
      const controller = new AbortController();
      running.set(item, { controller, done: serve(item, controller.signal) });
    }
  }

  async function loop(): Promise<void> {
    while (!isStopping) {
      await takeMore().catch(logFailure);
      await new Promise((resolve) => setTimeout(resolve, work.leastGapMs));
      await wait(work.pollMs);
      if (!isStopping) await work.beforeTake?.();
    }
  }

  function abortWhere(isUnwanted: (item: Item) => boolean): void {
    for (const [item, { controller }] of running) if (isUnwanted(item)) controller.abort();
  }

  const stopListening = work.channel ? runtime.queue.signals.listen(work.channel, notify) : () => {};
  const looping = loop();

  return {
    abortWhere,
    stop: () =>
      leases.stop(async (timeIsUp) => {
        isStopping = true;
        stopListening();
        notify();
        timeIsUp.addEventListener("abort", () => abortWhere(() => true));
        await looping;
        // A slow `take` may have brought items after the time was up.
        if (timeIsUp.aborted) abortWhere(() => true);
        await Promise.all([...running.values()].map(({ done }) => done));
      }),
  };
}
