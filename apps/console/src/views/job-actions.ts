import { actionButton, announceChange, confirmed, dialog, save } from "../actions.ts";
import { read, request } from "../api.ts";
import { type Child, h } from "../dom.ts";
import { count, number } from "../format.ts";
import { OUTCOME_NAMES, OUTCOMES, type Outcome } from "../outcomes.ts";
import { aside, check } from "../parts.ts";
import type { Job } from "../types.ts";
import { isRunning, nameOf } from "./job-parts.ts";

const RETRYABLE: Outcome[] = ["blocked", "httpError", "lowQuality", "failed", "untried"];

export function cancelButton(job: Job): Child {
  async function cancel() {
    const consequence = "Its finished pages stay. The rest become untried, and can be retried later.";
    if (!(await confirmed("Cancel this job?", consequence, "Cancel job"))) return;
    await read(`/v1/jobs/${job.id}`, { method: "DELETE" }).finally(announceChange);
    return "The job is cancelled.";
  }
  return isRunning(job) && actionButton("Cancel", cancel, nameOf(job));
}

export function pauseButton(job: Job): Child {
  if (!isRunning(job)) return null;
  async function toggle() {
    await read(`/v1/jobs/${job.id}/${job.paused ? "resume" : "pause"}`, { method: "POST" }).finally(announceChange);
    return job.paused ? "The job goes on." : "The job is paused.";
  }
  const button = actionButton(job.paused ? "Resume" : "Pause", toggle, nameOf(job));
  // With a fixed data-key, the button keeps the focus when its label changes.
  button.dataset.key = "toggle";
  return button;
}

/** Resolves to none if the user goes back. */
async function askForOutcomes(job: Job, offered: Outcome[], ticked: Outcome[]): Promise<Outcome[]> {
  // A stopped job cannot run again and still leave its untried URLs out.
  const required: Outcome[] = job.status === "completed" ? [] : ["untried"];
  const boxes = offered.map((name) => {
    const isRequired = required.includes(name);
    const box = h("input", { type: "checkbox", checked: isRequired || ticked.includes(name), disabled: isRequired });
    const meaning = isRequired ? "A stopped job always goes on with these" : OUTCOMES[name].meaning;
    const label = h("span", {}, `${OUTCOMES[name].label} (${number(job.outcomes[name])})`, aside(meaning));
    return { name, box, row: check(label, box) };
  });
  const chosen = () => boxes.filter(({ box }) => box.checked).map(({ name }) => name);
  const start = h("button", { class: "primary", value: "retry" });
  function showTotal(): void {
    const pages = chosen().reduce((sum, name) => sum + job.outcomes[name], 0);
    start.disabled = pages === 0;
    start.textContent = `Retry ${count(pages, "page")}`;
  }
  showTotal();
  const rows = boxes.map(({ row }) => row);
  const list = h("div", { class: "stack", role: "group", "aria-label": "Outcomes", onchange: showTotal }, rows);
  const answer = await dialog("Fetch which pages again?", list, [h("button", { value: "no" }, "Go back"), start]);
  return answer === "retry" ? [...new Set([...chosen(), ...required])] : [];
}

/** The outcomes that are on show are ticked at first, or else all. */
export function retryButton(job: Job, shown: string[] = []): Child {
  const offered = RETRYABLE.filter((name) => job.outcomes[name] > 0);
  async function retry() {
    const ticked = offered.filter((name) => shown.includes(name));
    const outcomes = await askForOutcomes(job, offered, ticked.length > 0 ? ticked : offered);
    if (outcomes.length === 0) return;
    const sent = read<{ retrying: number }>(`/v1/jobs/${job.id}/retry`, { method: "POST", body: { outcomes } });
    return `Retrying ${count((await sent.finally(announceChange)).retrying, "page")}.`;
  }
  return !isRunning(job) && offered.length > 0 && actionButton("Retry", retry, nameOf(job));
}

function confirmErasure(): Promise<boolean> {
  const consequence =
    "This job retains nothing. Once it has ended, a download gives you its results and then erases them.";
  return confirmed("Download and erase?", consequence, "Download");
}

/** Downloads what the list of pages shows, from its first page to its last. */
export function downloadButton(job: Job, query: URLSearchParams): Child {
  const [outcome, search] = [query.get("outcome"), query.get("search")];
  const isLeftOut = (name: Outcome) =>
    name !== "unchanged" && name !== "untried" && !outcome?.split(",").includes(name);
  const isPartial = Boolean(search || (outcome && OUTCOME_NAMES.some(isLeftOut)));
  async function download(): Promise<undefined> {
    // Only an export of every document and error marks a job for erasure.
    if (job.retainsNothing && !isPartial && !(await confirmErasure())) return;
    // The export leaves these two outcomes out unless it is asked for them.
    const hasMore = job.outcomes.unchanged + job.outcomes.untried > 0;
    const wanted = outcome || (hasMore && OUTCOME_NAMES.join(","));
    const filter = new URLSearchParams({ ...(wanted && { outcome: wanted }), ...(search && { search }) });
    const name = [job.id, outcome?.replaceAll(",", "-"), search && "search"].filter(Boolean).join("-");
    save(`${name}.jsonl`, await (await request(`/v1/jobs/${job.id}/export?${filter}`)).blob());
  }
  return actionButton(isPartial ? "Download matches" : "Download .jsonl", download);
}
