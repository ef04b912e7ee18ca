import type { Task, TaskResult } from "./task.ts";
import { CLOSED, createThreadPool, type ThreadLimits } from "./thread-pool.ts";

export interface Urgency {
  /** Somebody is waiting for it, so it goes ahead of the others. */
  urgent?: boolean;
  /** Aborted when the result is no longer wanted. */
  signal?: AbortSignal;
}

interface Waiting extends Urgency {
  task: Task;
  /** It may be slow, or may have ended its group's thread. */
  goesAlone: boolean;
  since: number;
  resolve(result: TaskResult): void;
}

// A message to a thread costs as much as a tenth of a small page.
const GROUP = { tasks: 64, bytes: 256 * 1_024 };
// Each thread compiles the extractor for itself, so another is used only when pages wait this long for those at work.
const PATIENCE_MS = 100;

/** Queues tasks for the threads. Waiting here uses none of a task's deadline. */
export function createDispatcher(limits: ThreadLimits, pool = createThreadPool(limits)) {
  let waiting: Waiting[] = [];
  let running = 0;
  let timer: NodeJS.Timeout | undefined;

  const behindUrgent = () => waiting.findLastIndex(({ urgent }) => urgent) + 1;

  function nextGroup(): Waiting[] {
    let bytes = 0;
    const end = waiting.findIndex(({ task, goesAlone }, index) => {
      bytes += task.source.bytes.length;
      return goesAlone || index === GROUP.tasks || bytes > GROUP.bytes;
    });
    return waiting.splice(0, end < 0 ? waiting.length : Math.max(1, end));
  }

  async function run(group: Waiting[]): Promise<void> {
    const only = group.length === 1 ? group[0] : undefined;
    running++;
    // Giving up on a task ends its thread, which only a slow one is worth.
    const results = await pool.run(
      group.map(({ task }) => task),
      only?.goesAlone ? only.signal : undefined,
    );
    running--;
    if (Array.isArray(results)) for (const [index, result] of results.entries()) group[index]?.resolve(result);
    else if (only) only.resolve({ failure: results });
    else {
      for (const each of group) each.goesAlone = true;
      waiting.splice(behindUrgent(), 0, ...group.filter(({ signal }) => !signal?.aborted));
    }
    dispatch();
  }

  function dispatch(): void {
    for (let [first] = waiting; first && running < limits.threads; [first] = waiting) {
      const leftMs = running === 0 || first.urgent ? 0 : first.since + PATIENCE_MS - performance.now();
      if (leftMs > 0) {
        clearTimeout(timer);
        timer = setTimeout(dispatch, leftMs);
        return;
      }
      void run(nextGroup());
    }
  }

  return {
    async run(task: Task, { urgent, signal }: Urgency, goesAlone: boolean): Promise<TaskResult> {
      if (signal?.aborted) return { failure: CLOSED };
      const { promise, resolve } = Promise.withResolvers<TaskResult>();
      const entry = {
        task,
        urgent,
        signal,
        goesAlone: goesAlone || urgent === true,
        since: performance.now(),
        resolve,
      };
      // It leaves the queue, which would keep its bytes alive. If its group has begun, the caller does not wait for that.
      function giveUp(): void {
        waiting = waiting.filter((other) => other !== entry);
        resolve({ failure: CLOSED });
      }
      waiting.splice(urgent ? behindUrgent() : waiting.length, 0, entry);
      signal?.addEventListener("abort", giveUp);
      dispatch();
      return promise.finally(() => signal?.removeEventListener("abort", giveUp));
    },
    close: pool.close,
  };
}
