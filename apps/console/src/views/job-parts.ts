import { actionButton, announceChange, confirmed } from "../actions.ts";
import { read } from "../api.ts";
import { type Child, h } from "../dom.ts";
import { count, number } from "../format.ts";
import { aside, badge, type Tone } from "../parts.ts";
import type { Job } from "../types.ts";

const STATES: Record<Job["status"], [Tone, string]> = {
  queued: ["plain", "Queued"],
  processing: ["busy", "Running"],
  completed: ["good", "Completed"],
  failed: ["bad", "Failed"],
  cancelled: ["plain", "Cancelled"],
};

export const isRunning = ({ status }: Job) => status === "queued" || status === "processing";
export const jobBadge = ({ status }: Job) => badge(...STATES[status]);
export const nameOf = ({ target, mode, id }: Job) =>
  target ?? `${mode === "batch" ? "Batch" : "Crawl"} ${id.slice(0, 8)}`;

export function progress(job: Job) {
  const { completed, total, errors, status } = job;
  const bar = { class: STATES[status][0], value: completed, max: Math.max(total, 1), "aria-label": "Pages done" };
  const failed = errors > 0 && h("span", { class: "failed" }, ` · ${count(errors, "error")}`);
  return h("div", { class: "progress" }, h("progress", bar), aside(`${number(completed)} of ${number(total)}`, failed));
}

export function cancelButton(job: Job): Child {
  async function cancel() {
    if (!(await confirmed("Cancel this job?", "Its finished pages stay. It cannot be resumed.", "Cancel job"))) return;
    await read(`/v1/jobs/${job.id}`, { method: "DELETE" }).finally(announceChange);
    return "The job is cancelled.";
  }
  return isRunning(job) && actionButton("Cancel", cancel, nameOf(job));
}

export function retryButton(job: Job): Child {
  async function retry() {
    const { retrying } = await read<{ retrying: number }>(`/v1/jobs/${job.id}/retry`, { method: "POST" });
    announceChange();
    return `Retrying ${count(retrying, "page")}.`;
  }
  return job.status === "completed" && actionButton("Retry", retry, nameOf(job));
}
