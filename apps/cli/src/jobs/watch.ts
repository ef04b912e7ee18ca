import { setTimeout as sleep } from "node:timers/promises";
import type { Api } from "../client/api.ts";
import type { Job } from "../client/jobs-api.ts";
import { oneLine, showStatus, tell } from "../output.ts";
import { unlessStopped } from "../stop-signal.ts";
import { timeOf } from "../table.ts";
import { countOf, createProgressBar } from "./progress.ts";

export const WATCH_MS = 500;

export const isRunning = ({ status }: Job) => status === "queued" || status === "processing";

/** Gives what is new in each state of a job: that it is paused, why it waits, or that its destination fails. */
export function createNotices() {
  const toldReasons = new Set<string>();
  let last: Job | undefined;

  return (job: Job): string[] => {
    const { id, paused, waiting = [], destination } = job;
    const notices: string[] = [];

    if (paused && !last?.paused) notices.push(`The job is paused. Go on with "longline jobs resume ${id}".`);
    if (!paused && last?.paused && isRunning(job)) notices.push("The job was resumed.");

    for (const { reason, domain, message, until } of paused ? [] : waiting) {
      const key = `${reason} ${domain}`;
      if (!toldReasons.has(key)) notices.push(`Waiting${until ? ` until ${timeOf(until)}` : ""}: ${message}`);
      toldReasons.add(key);
    }

    const [isFailing, wasFailing] = [destination, last?.destination].map((state) => state?.status === "failing");
    if (isFailing && !wasFailing) {
      notices.push(`Could not write to ${destination?.url}, and the server keeps trying: ${destination?.error}`);
    }
    if (wasFailing && destination?.status === "writing") notices.push(`Writing to ${destination?.url} works again.`);
    last = job;
    return notices;
  };
}

/** The API's counters leave out unchanged and untried URLs, so a cancelled job would seem whole. */
export function countsOf({ completed, total, outcomes }: Job) {
  const { unchanged = 0, untried = 0 } = outcomes ?? {};
  return { completed: completed + unchanged, total: total + unchanged + untried };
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
    for (const notice of noticesOf(job)) tell(oneLine(notice));
    showProgress({ ...countsOf(job), halt: haltOf(job) });
  };
}

/** Shows a job until it has ended and its destination, if it has one, is written. */
export async function watchToEnd(api: Api, id: string, stop: AbortSignal, show = createDisplay()): Promise<Job> {
  try {
    for (;;) {
      const job = await api.jobs.find(id);
      if (!isRunning(job) && !["writing", "failing"].includes(job.destination?.status ?? "")) return job;
      show(job);
      await unlessStopped(stop, sleep(WATCH_MS));
    }
  } finally {
    showStatus(undefined);
  }
}

/** Says where an ended job's results are, and what it no longer found. */
export function tellEnd({ id, destination, gone, goneWarning }: Job): void {
  if (goneWarning) tell(oneLine(goneWarning));
  if (destination?.status === "done") {
    tell(
      oneLine(
        `Wrote ${countOf(destination.rows, "row")} in ${countOf(destination.parts, "part")}: ${destination.manifest}`,
      ),
    );
  }
  if (gone)
    tell(`${countOf(gone, "page")} of the series ${gone === 1 ? "is" : "are"} gone. See "longline jobs gone ${id}".`);
}

/** What kept an ended job from being whole, if anything. */
export function faultOf({ status, error, destination }: Job, noun: string): string | undefined {
  if (status === "cancelled") return `The ${noun} was cancelled.`;
  if (status === "failed") return `The ${noun} failed: ${error}`;
  if (destination?.status !== "abandoned") return undefined;
  return oneLine(
    `Writing to ${destination.url} was given up, so it has no manifest. ${destination.error ?? ""}`,
  ).trim();
}
