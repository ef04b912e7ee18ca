import { setTimeout as sleep } from "node:timers/promises";
import type { Sheet } from "@longline/queue";
import { timeLeftMs } from "../early-ends.ts";
import type { Visit } from "../types.ts";
import type { Plan } from "./plan.ts";
import { type Scope, type Sheets, urlOf } from "./sheets.ts";

const POLL_MS = 100;
const LONGEST_WAIT = { ms: 10_000, shareOfTimeLeft: 0.2 };
// A page that waits here takes some of its team's room for converting.
const MOST_WAITING_OF_JOB = 64;
// A page that has gone back this often stops waiting for the samples of others.
const MOST_ATTEMPTS = 12;

export type Turns = ReturnType<typeof createTurns>;

/** Lets pages that would show the same take turns at being the sample. */
export function createTurns(sheets: Sheets) {
  const waiting = new Map<string, number>();
  /** A job's pages on one domain share one poll. */
  const polls = new Map<string, Promise<Sheet>>();

  function poll(scope: Scope, visit: Visit): Promise<Sheet> {
    const key = `${scope} ${visit.job.id} ${urlOf(visit).host}`;
    const next =
      polls.get(key) ??
      sleep(POLL_MS)
        .then(() => sheets.readAnew(scope, visit))
        .finally(() => polls.delete(key));
    polls.set(key, next);
    return next;
  }

  async function wait(scope: Scope, visit: Visit): Promise<Sheet> {
    const { id } = visit.job;
    waiting.set(id, (waiting.get(id) ?? 0) + 1);
    const sheet = await poll(scope, visit);
    const left = (waiting.get(id) ?? 1) - 1;
    if (left > 0) waiting.set(id, left);
    else waiting.delete(id);
    return sheet;
  }

  /**
   * Follows a plan. While another page is being sampled in this one's stead, it waits and plans again. `later` means
   * that the page should go back to the frontier meanwhile.
   */
  async function follow(
    visit: Visit,
    scope: Scope,
    known: Sheet,
    planFrom: (sheet: Sheet) => Plan,
  ): Promise<Plan["action"] | "later"> {
    const { job, page, signal, paused } = visit;
    const endsAt = performance.now() + Math.min(LONGEST_WAIT.ms, timeLeftMs(visit) * LONGEST_WAIT.shareOfTimeLeft);
    for (let sheet = known; ; sheet = await wait(scope, visit)) {
      const plan = planFrom(sheet);
      if (plan.action !== "sample" || plan.claim === undefined || page.attempt > MOST_ATTEMPTS) return plan.action;
      if (!sheet.claims.has(plan.claim) && (await sheets.claim(scope, visit, plan.claim))) {
        // The last holder may have finished since the sheet was read.
        const { action } = planFrom(await sheets.readAnew(scope, visit));
        if (action !== "sample") await sheets.endClaims(visit);
        return action;
      }
      const isOver = performance.now() >= endsAt || (waiting.get(job.id) ?? 0) >= MOST_WAITING_OF_JOB;
      if (signal.aborted || paused.aborted) return "later";
      if (isOver) return job.deadlineAt ? "sample" : "later";
    }
  }

  const passedOver = new WeakMap<Visit["job"], number>();
  /** Counts a page that is passed over. True for each `count`th of a job. */
  function isEvery(count: number, { job }: Visit): boolean {
    const passed = (passedOver.get(job) ?? 0) + 1;
    passedOver.set(job, passed);
    return passed % count === 0;
  }

  return { follow, isEvery };
}
