import { cleanText, outcomesOf } from "@longline/core";
import { and, eq } from "drizzle-orm";
import type { Context } from "../context.ts";
import { type JobRow, lockJob } from "../jobs/job-row.ts";
import type { Sql } from "../sql.ts";
import { abandon, finish } from "./finish.ts";
import type { LeasedDestination } from "./leases.ts";
import type { Step } from "./next-step.ts";
import { NO_REVISION, outdateAfterLate } from "./outdate.ts";
import { after, type DestinationRow, lockDestination, saveDestination } from "./row.ts";
import { type OpenRequest, destinationParts as parts } from "./schema.ts";

// A bucket knows nothing of leases, so every request to it is noted before it is sent, and again afterwards.

export interface FileCounts {
  rows: number;
  bytes: number;
}

/** What a request wrote. One that is `unknown` failed or was cut off in a way that may yet let it take effect. */
export type RequestResult = FileCounts | "refused" | "unknown";

/** Notes a request that could take effect for `lifeMs`. Undefined if the lease is lost, and it must not be sent. */
export function beginRequest(
  { database }: Context,
  { jobId, lease }: LeasedDestination,
  step: Step,
  lifeMs: number,
): Promise<OpenRequest | undefined> {
  return database.transaction(async (tx) => {
    const row = await lockDestination(tx, jobId);
    if (row?.lease !== lease) return undefined;
    // A late removal would take the next manifest away, whatever its revision.
    const revision = step.kind === "removeManifest" ? NO_REVISION : step.revision;
    const request = { name: step.name, revision, untilMs: after(row, lifeMs).getTime() };
    row.openRequests.push(request);
    if (step.kind === "writeManifest") row.manifestRevision = step.revision;
    await saveDestination(tx, row);
    return request;
  });
}

/** Stores what a request has done. */
export function endRequest(
  { database }: Context,
  { jobId, lease }: LeasedDestination,
  { step, request, result }: { step: Step; request: OpenRequest; result: RequestResult },
): Promise<void> {
  return database.transaction(async (tx) => {
    const job = step.kind === "writeManifest" ? await lockJob(tx, jobId) : undefined;
    const row = await lockDestination(tx, jobId);
    if (!row) return;
    if (result !== "unknown") {
      const isAnother = ({ name, untilMs }: OpenRequest) => name !== request.name || untilMs !== request.untilMs;
      row.openRequests = row.openRequests.filter(isAnother);
    }
    if (row.lease !== lease) {
      if (result !== "refused") await outdateAfterLate(tx, row, request);
    } else if (typeof result === "object") {
      Object.assign(row, { failures: 0, failingSince: null, error: null });
      if (step.revision === row.revision) await confirm(tx, row, job, step, result);
    }
    await saveDestination(tx, row);
  });
}

async function confirm(tx: Sql, row: DestinationRow, job: JobRow | undefined, step: Step, counts: FileCounts) {
  if (step.kind === "removeManifest") row.manifestRevision = null;
  else if (step.kind !== "writeManifest") {
    await tx
      .update(parts)
      .set({ state: step.kind === "writePart" ? "written" : "removed", ...counts })
      .where(and(eq(parts.jobId, row.jobId), eq(parts.number, step.part.number)));
  } else if (job?.reopenings === row.run) {
    await finish(tx, row, job);
    if (!canBeReopened(job) && row.openRequests.length === 0) row.keys = null;
  }
}

/** A batch can always be given more URLs. */
function canBeReopened(job: JobRow): boolean {
  const { ok: _ok, unchanged: _unchanged, ...retryable } = outcomesOf(job);
  return job.kind === "batch" || Object.values(retryable).some((count) => count > 0);
}

/** Stores why an attempt failed. Abandons a destination that has failed for `giveUpAfterMs`, and then gives true. */
export function recordFailure(
  { database }: Context,
  { jobId, lease, failingMs }: LeasedDestination,
  { error, giveUpAfterMs }: { error: string; giveUpAfterMs: number },
): Promise<boolean> {
  return database.transaction(async (tx) => {
    const job = failingMs >= giveUpAfterMs ? await lockJob(tx, jobId) : undefined;
    const row = await lockDestination(tx, jobId);
    if (row?.lease !== lease) return false;
    // Without `failingSince`, something has been written since it was leased.
    if (job && row.failingSince) await abandon(tx, row, job, `It failed for too long. ${cleanText(error)}`);
    else Object.assign(row, { failures: row.failures + 1, error: cleanText(error) });
    row.failingSince ??= row.now;
    await saveDestination(tx, row);
    return row.isAbandoned;
  });
}
