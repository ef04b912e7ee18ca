import { type Failure, messageOf } from "@longline/core";
import { Piscina } from "piscina";
import { createBufferWatch } from "./buffer-watch.ts";
import { failureBecause, type Task, type TaskResult } from "./task.ts";

export interface ThreadLimits {
  threads: number;
  /** For one conversion, from when a thread is free for it. */
  deadlineMs: number;
  /** For each thread. Its buffers may take as much again. */
  heapMb: number;
}

export interface Urgency {
  /** Somebody is waiting for it, so it goes ahead of the others. */
  urgent?: boolean;
  /** Aborted when the result is no longer wanted. */
  signal?: AbortSignal;
}

const IDLE_THREAD_MS = 30_000;
// Transient, as nothing is wrong with the page: another worker can convert it.
const CLOSED: Failure = { code: "unavailable", message: "The worker stopped before it had converted the page." };

/** Resolves to false if the task is given up first. It then leaves the queue, which would keep its bytes alive. */
function awaitTurn(queue: Set<() => void>, unwanted: AbortSignal | undefined): Promise<boolean> {
  const { promise, resolve } = Promise.withResolvers<boolean>();
  const leave = () => {
    queue.delete(leave);
    unwanted?.removeEventListener("abort", leave);
    resolve(!unwanted?.aborted);
  };
  queue.add(leave);
  unwanted?.addEventListener("abort", leave);
  if (unwanted?.aborted) leave();
  return promise;
}

/** Runs tasks on threads that start when needed and end when idle. */
export function createThreadPool({ threads, deadlineMs, heapMb }: ThreadLimits) {
  let pool: Piscina<Task, TaskResult> | undefined;
  let isClosed = false;
  // Tasks wait here rather than in piscina's queue, so that waiting uses none of their deadline.
  const waiting = { urgent: new Set<() => void>(), others: new Set<() => void>() };
  let running = 0;
  const buffers = createBufferWatch(() => pool?.threads ?? [], heapMb * 2 ** 20);

  function start(): Piscina<Task, TaskResult> {
    const started = new Piscina<Task, TaskResult>({
      filename: new URL("./task.ts", import.meta.url).href,
      minThreads: 0,
      maxThreads: threads,
      idleTimeout: IDLE_THREAD_MS,
      resourceLimits: { maxOldGenerationSizeMb: heapMb },
      recordTiming: false,
    });
    // Only a thread with no task reports here. Nothing is lost, and the next task starts a new one.
    started.on("error", () => {});
    return started;
  }

  async function runOnThread(task: Task, unwanted: AbortSignal | undefined): Promise<TaskResult> {
    if (isClosed || unwanted?.aborted) return { failure: CLOSED };
    const signal = AbortSignal.timeout(deadlineMs);
    const stopWatching = buffers.begin();
    try {
      pool ??= start();
      return await pool.run(task, { signal: unwanted ? AbortSignal.any([signal, unwanted]) : signal });
    } catch (error) {
      if (isClosed || unwanted?.aborted) return { failure: CLOSED };
      if (signal.aborted) return { failure: failureBecause(`it took longer than ${deadlineMs / 1_000} seconds`) };
      const isOutOfMemory = error instanceof Error && "code" in error && error.code === "ERR_WORKER_OUT_OF_MEMORY";
      const cause =
        isOutOfMemory || buffers.claimEnded()
          ? `it needs more than ${heapMb} MB of memory`
          : `its thread died (${messageOf(error)})`;
      return { failure: failureBecause(cause) };
    } finally {
      stopWatching();
    }
  }

  return {
    async run(task: Task, { urgent, signal }: Urgency): Promise<TaskResult> {
      if (running < threads) running += 1;
      else if (!(await awaitTurn(urgent ? waiting.urgent : waiting.others, signal))) return { failure: CLOSED };
      const result = await runOnThread(task, signal);
      const [next] = waiting.urgent.size > 0 ? waiting.urgent : waiting.others;
      if (next) next();
      else running -= 1;
      return result;
    },

    async close(): Promise<void> {
      isClosed = true;
      await pool?.destroy();
    },
  };
}
