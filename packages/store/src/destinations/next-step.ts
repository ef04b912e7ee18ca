import { hasEnded, type Job, MANIFEST_NAME, partNameOf, unclassifiedOf } from "@longline/core";
import { eq } from "drizzle-orm";
import type { Context } from "../context.ts";
import { jobs } from "../schema.ts";
import type { Sql } from "../sql.ts";
import type { LeasedDestination } from "./leases.ts";
import { outdateAfterLate, outdateForNewRun, outdateReplaced } from "./outdate.ts";
import { type Part, type PartLimits, pendingPart, planPart } from "./plan-parts.ts";
import { after, type DestinationRow, isWrittenPartOf, lockDestination, saveDestination } from "./row.ts";
import { destinationParts } from "./schema.ts";

export interface WrittenPart {
  name: string;
  rows: number;
  bytes: number;
}

type Action =
  | { kind: "removeManifest"; name: string }
  | { kind: "removePart" | "writePart"; name: string; part: Part }
  | { kind: "writeManifest"; name: string; job: Job; parts: WrittenPart[] };

/** One request to the bucket. It counts only if the destination still has this `revision` afterwards. */
export type Step = Action & { revision: number };

const LOOK_EVERY_MS = 3_000;

/**
 * Decides what is to be done next, and stores a new part's range. With nothing to do it ends the lease, and gives
 * undefined, as it does for a lease that was lost.
 */
export function nextStep(
  { database }: Context,
  leased: LeasedDestination,
  limits: PartLimits,
): Promise<Step | undefined> {
  return database.transaction(async (tx) => {
    const row = await lockDestination(tx, leased.jobId);
    const [job] = await tx.select().from(jobs).where(eq(jobs.id, leased.jobId));
    if (!job || row?.lease !== leased.lease) return undefined;

    const lapsed = row.openRequests.filter(({ untilMs }) => untilMs <= row.now.getTime());
    row.openRequests = row.openRequests.filter((request) => !lapsed.includes(request));
    for (const request of lapsed) await outdateAfterLate(tx, row, request);
    await outdateForNewRun(tx, row, job);
    if (hasEnded(job)) await outdateReplaced(tx, row, job);

    const action = await choose(tx, row, job, limits);
    if (!action) rest(row, job, Math.min(LOOK_EVERY_MS, limits.ageMs));
    await saveDestination(tx, row);
    return action && { ...action, revision: row.revision };
  });
}

/** An outdated manifest goes before any part changes, and untried URLs go before their results come. */
async function choose(
  tx: Sql,
  row: DestinationRow,
  job: typeof jobs.$inferSelect,
  limits: PartLimits,
): Promise<Action | undefined> {
  if (row.finishedAt) return undefined;
  if (row.manifestRevision !== null && row.manifestRevision !== row.revision) {
    return { kind: "removeManifest", name: MANIFEST_NAME };
  }
  const part = (await pendingPart(tx, row, limits)) ?? (await planPart(tx, row, job, limits));
  if (part) {
    return {
      kind: part.state === "toRemove" ? "removePart" : "writePart",
      name: partNameOf(part.number, row.format),
      part,
    };
  }
  // Upkeep has yet to count the results that a worker of the previous release stored.
  if (!hasEnded(job) || unclassifiedOf(job) > 0) return undefined;

  const { number, rows, bytes } = destinationParts;
  const written = await tx
    .select({ number, rows, bytes })
    .from(destinationParts)
    .where(isWrittenPartOf(job.id))
    .orderBy(number);
  const parts = written.map(({ number, ...counts }) => ({ name: partNameOf(number, row.format), ...counts }));
  return { kind: "writeManifest", name: MANIFEST_NAME, job, parts };
}

/** Ends the lease. One that is finished is looked at again only if a request that is still open could do harm. */
function rest(row: DestinationRow, job: Job, lookInMs: number): void {
  const harmful = row.openRequests.filter(({ revision }) => revision !== row.revision).map(({ untilMs }) => untilMs);
  // With nothing left to write, an earlier failure was of no file, but of Postgres or of the check before a retry.
  Object.assign(row, { lease: null, failures: 0, failingSince: null, error: null });
  row.lookAt = after(row, lookInMs);
  if (!row.finishedAt) row.availableAt = hasEnded(job) ? row.lookAt : row.now;
  else row.availableAt = harmful.length > 0 ? new Date(Math.max(...harmful)) : null;
}
