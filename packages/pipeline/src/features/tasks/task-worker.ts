import { setTimeout as sleep } from "node:timers/promises";
import { type Failure, hasEnded, isOutage } from "@longline/core";
import type { LeasedTask } from "@longline/store";
import type { Runtime } from "../../runtime/runtime.ts";
import { STOPPED_CHANNEL, TASKS_CHANNEL } from "../../runtime/wake.ts";
import { FINISHING_SHARE, type Worker } from "../../scheduler/worker.ts";
import { createModels } from "./models.ts";
import { createSession, failingSession } from "./session.ts";
import { type Assignment, TooLate } from "./task.ts";

// In one process. Most of them only wait for a model.
const MOST_TASKS = 256;
// Every commit of drafts signals, and one look serves many.
const LEAST_GAP_MS = 15;
const FAULT_REST_MS = 1_000;
// After the first number, a task ends without its model. Only a fault of ours takes it past the second.
const CRASHES = { givingUp: 4, resting: 8, restMs: 60_000 };

/** Does the queued work that is not a fetch. It has slots of its own, and looks for work only when it is told to. */
export function startTaskWorker(
  runtime: Runtime<"jobs" | "tasks">,
  work: (assignment: Assignment) => Promise<void>,
): Worker {
  const { store, queue, settings, report } = runtime;
  const models = createModels(runtime);
  const running = new Map<LeasedTask, { controller: AbortController; done: Promise<void> }>();
  let stopping = false;
  let nudged = Promise.withResolvers<void>();
  const nudge = () => nudged.resolve();

  async function take(task: LeasedTask, signal: AbortSignal): Promise<void> {
    let assignment: Assignment | undefined;
    try {
      const job = await store.jobs.readJob(task.jobId);
      if (!job || hasEnded(job)) return;
      const givenUp = task.crashes < CRASHES.givingUp ? undefined : crashOf(task);
      const session = givenUp ? failingSession(givenUp) : createSession(() => models.open(job, signal));
      assignment = { job, task, session, signal, givenUp };
      await work(assignment);
    } catch (error) {
      // Failing that, its lease runs out.
      await handBack(task, assignment, signal.aborted ? new TooLate() : error).catch((fault) =>
        report("doing a task", fault),
      );
    }
  }

  async function handBack(task: LeasedTask, assignment: Assignment | undefined, why: unknown): Promise<void> {
    const isFault = !(why instanceof TooLate);
    if (isFault) report("doing a task", why);
    const restMs = task.crashes < CRASHES.resting ? FAULT_REST_MS : CRASHES.restMs;
    await store.tasks.releaseTask(task, { delayMs: isFault ? restMs : 0, crashed: isFault && !isOutage(why) });
    const tokens = assignment?.session.usage()?.totalTokens;
    if (assignment && tokens) await store.tasks.countLostTokens(assignment.job, tokens);
  }

  function start(task: LeasedTask): void {
    const controller = new AbortController();
    const done = take(task, controller.signal).finally(() => {
      running.delete(task);
      nudge();
    });
    running.set(task, { controller, done });
  }

  async function serve(): Promise<void> {
    while (!stopping) {
      nudged = Promise.withResolvers();
      const room = Math.max(MOST_TASKS, settings.llmConcurrency) - running.size;
      try {
        if (room > 0) (await store.tasks.leaseTasks({ room, slots: settings.llmConcurrency })).forEach(start);
      } catch (error) {
        report("taking tasks", error);
      }
      await Promise.all([nudged.promise, sleep(LEAST_GAP_MS)]);
    }
  }

  function abortWhere(isOver: (task: LeasedTask) => boolean): void {
    for (const [task, { controller }] of running) if (isOver(task)) controller.abort();
  }

  async function renew(): Promise<void> {
    const asked = new Set(running.keys());
    if (asked.size === 0) return;
    const wanted = await store.tasks.renewTasks([...asked]);
    abortWhere((task) => asked.has(task) && !wanted.has(task.lease));
  }

  const listeners = [
    queue.signals.listen(TASKS_CHANNEL, nudge),
    queue.signals.listen(STOPPED_CHANNEL, (jobId) => abortWhere((task) => task.jobId === jobId)),
  ];
  const heartbeat = setInterval(
    () => renew().catch((error: unknown) => report("renewing leases", error)),
    (settings.leaseSeconds * 1_000) / 4,
  ).unref();
  const serving = serve();

  return {
    async stop() {
      stopping = true;
      nudge();
      const impatience = setTimeout(() => abortWhere(() => true), settings.shutdownSeconds * 1_000 * FINISHING_SHARE);
      await serving;
      await Promise.all([...running.values()].map(({ done }) => done));
      clearTimeout(impatience);
      clearInterval(heartbeat);
      for (const stopListening of listeners) stopListening();
      await models.close();
    },
  };
}

function crashOf({ crashes }: LeasedTask): Failure {
  return { code: "worker_crashed", message: `A worker stopped or failed while it did this, ${crashes} times over.` };
}
