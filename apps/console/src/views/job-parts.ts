import { type Child, h, svg } from "../dom.ts";
import { number } from "../format.ts";
import { counted, OUTCOME_NAMES, OUTCOMES } from "../outcomes.ts";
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
export const jobBadge = (job: Job) =>
  job.paused && isRunning(job) ? badge("warn", "Paused") : badge(...STATES[job.status]);
export const nameOf = ({ name, target, mode, id }: Job) =>
  name?.trim() || (target ?? `${mode === "batch" ? "Batch" : "Crawl"} ${id.slice(0, 8)}`);

/** The job's status, and its warning's and its destination's where the first alone would mislead. */
export function jobBadges(job: Job): Child {
  return [
    jobBadge(job),
    job.warning && badge("warn", "May lack pages"),
    job.destinationStatus === "failing" && badge("bad", "Destination failing"),
    job.destinationStatus === "abandoned" && badge("bad", "Destination given up"),
    job.destinationStatus === "writing" && !isRunning(job) && badge("busy", "Still writing"),
  ];
}

/** A bar with a segment for each outcome. The text below it says the same. */
function outcomeBar({ outcomes, total }: Job) {
  const tried = OUTCOME_NAMES.filter((name) => name !== "untried" && outcomes[name] > 0);
  let x = 0;
  const segments = tried.map((name) => {
    const segment = svg("rect", { class: OUTCOMES[name].tone, x, width: outcomes[name], height: 1 });
    x += outcomes[name];
    return segment;
  });
  const viewBox = `0 0 ${Math.max(total, x, 1)} 1`;
  return svg("svg", { viewBox, preserveAspectRatio: "none", "aria-hidden": "true" }, segments);
}

export function progress(job: Job) {
  const { completed, total, outcomes } = job;
  const others = OUTCOME_NAMES.filter((name) => name !== "ok" && outcomes[name] > 0).map((name) => [
    " · ",
    h("span", { class: `toned ${OUTCOMES[name].tone}` }, counted(name, outcomes[name])),
  ]);
  return h("div", { class: "progress" }, outcomeBar(job), aside(`${number(completed)} of ${number(total)}`, others));
}
