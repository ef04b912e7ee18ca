import { setTimeout as sleep } from "node:timers/promises";
import type { Api } from "../client/api.ts";
import type { Job } from "../client/jobs-api.ts";
import { oneLine, showStatus, tell } from "../output.ts";
import { unlessStopped } from "../stop-signal.ts";
import { countOf, createProgressBar } from "./progress.ts";

export const WATCH_MS = 500;
/** Every job waits for a moment now and then, which is no news. */
const STALLED_MS = 2_000;

export const isRunning = ({ status }: Job) => status === "queued" || status === "processing";

/** Gives what is new in each state of a job: that it is paused, why it waits, or that its destination fails. */
export function createNotices() {
  const toldReasons = new Set<string>();
  let last: Job | undefined;
  let movedAtMs = 0;

  return (job: Job, nowMs: number): string[] => {
    const { id, paused, waiting = [], destination } = job;
    const notices: string[] = [];
    if (job.completed !== last?.completed) movedAtMs = nowMs;

    if (paused && !last?.paused) notices.push(`The job is paused. Go on with "longline jobs resume ${id}".`);
    if (!paused && last?.paused && isRunning(job)) notices.push("The job was resumed.");

    for (const { reason, domain, message } of paused || nowMs - movedAtMs < STALLED_MS ? [] : waiting) {
      const key = `${reason} ${domain}`;
      if (!toldReasons.has(key)) notices.push(`Waiting: ${message}`);
      toldReasons.add(key);
    }

    const [isFailing, wasFailing] = [destination, last?.destination].map((state) => state?.status === "failing");
    if (isFailing && !wasFailing) {
      notices.push(`Could not write to ${destination?.url}, and the server keeps trying: ${destination?.error}`);
    }
    if (wasFailing && !isFailing) notices.push(`Writing to ${destination?.url} works again.`);
    last = job;
    return notices;
  };
}

/** What the bar shows in place of a rate. */
function haltOf(job: Job): string | undefined {
  const { paused, destination } = job;
  if (paused) return "paused";
  if (destination?.status === "failing") return "the destination is failing";
  return destination && !isRunning(job) ? `writing, ${countOf(destination.rows, "row")} so far` : undefined;
}

export type Display = ReturnType<typeof createDisplay>;

export function createDisplay() {
  const showProgress = createProgressBar();
  const noticesOf = createNotices();
  return (job: Job): void => {
    for (const notice of noticesOf(job, performance.now())) tell(oneLine(notice));
    showProgress({ ...job, halt: haltOf(job) });
  };
}

/** Shows a job until it has ended and its destination, if it has one, is written. */
export async function watchToEnd(api: Api, id: string, stop: AbortSignal, show = createDisplay()): Promise<Job> {
  try {
    for (;;) {
      const job = await api.jobs.find(id);
      if (!isRunning(job) && (job.destination?.status ?? "done") === "done") return job;
      show(job);
      await unlessStopped(stop, sleep(WATCH_MS));
    }
  } finally {
    showStatus(undefined);
  }
}

/** Says where an ended job's results are, and what it no longer found. */
export function tellEnd({ id, destination, gone }: Job): void {
  if (destination) {
    tell(
      oneLine(
        `Wrote ${countOf(destination.rows, "row")} in ${countOf(destination.parts, "part")}: ${destination.manifest}`,
      ),
    );
  }
  if (gone)
    tell(`${countOf(gone, "page")} of the series ${gone === 1 ? "is" : "are"} gone. See "longline jobs gone ${id}".`);
}
