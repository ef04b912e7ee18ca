import { LonglineError } from "@longline/core";
import { sql } from "drizzle-orm";
import type { JobRow } from "../jobs/job-row.ts";
import type { Sql } from "../sql.ts";
import { type Balance, CAPPED_KINDS, readStanding, type Standing } from "./balance.ts";
import { mostItCanCost } from "./charge.ts";

// The first half of an advisory lock's key. The second is the team.
const ADMISSIONS = 0x4c4c_4144;

/**
 * Reserves credits for a job's new work, or refuses it. A crawl takes what there is, if that covers its open pages.
 *
 * Call it after taking every other lock: whoever holds the team's turn then waits for nobody.
 */
export async function admit(tx: Sql, job: JobRow, run: "first" | "reopened" | "running"): Promise<void> {
  const wanted = mostItCanCost(job) - job.creditsReserved;
  if (!job.teamIsLimited) {
    job.creditsReserved += wanted;
    return;
  }
  // In a statement of its own, so that the next one sees what the last holder committed.
  await tx.execute(sql`select pg_advisory_xact_lock(${ADMISSIONS}::int, hashtext(${job.teamId}))`);
  const standing = await readStanding(tx, job.teamId);

  const required = job.kind === "crawl" ? job.openPages : wanted;
  if (required > standing.available) throw tooFewCredits(required, standing);
  if (run !== "running" && !job.parentId && CAPPED_KINDS.includes(job.kind)) {
    // A job's own transaction sees a new one among the running, and a reopened one still as ended.
    checkRunningJobs(standing.runningJobs - (run === "first" ? 1 : 0), standing);
  }
  job.creditsReserved += Math.min(wanted, standing.available);
}

function checkRunningJobs(active: number, { maxRunningJobs: max }: Standing): void {
  if (max === null || active < max) return;
  throw new LonglineError(
    "concurrency_limited",
    `The team's limit on running batches, crawls and extract jobs is ${max}, and it has ${active}. Wait for one to end, or cancel one.`,
    { limit: { active, max } },
  );
}

function tooFewCredits(required: number, { available, reserved, resetAt }: Balance): LonglineError {
  const held = reserved > 0 ? ` Running jobs hold ${reserved}, and give back what they do not use.` : "";
  return new LonglineError(
    "insufficient_credits",
    `Not enough credits: this needs ${required}, and the team has ${available}.${held} The budget renews at ${resetAt}.`,
    { limit: { required, available, resetAt } },
  );
}
