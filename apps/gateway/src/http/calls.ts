import { cleanText, type Dialect, type Job, joinWarnings, LonglineError } from "@longline/core";
import type { Caller, Jobs } from "@longline/pipeline";
import type { GatewayContext } from "./context.ts";

// What every dialect does in the same way.

export const UNCACHED = { "cache-control": "no-store" };

export const warningOf = (warnings: (string | undefined)[]) => cleanText(joinWarnings(warnings) ?? "") || undefined;

/** `body` is the request's text, which a repeated idempotency key must match. */
export function callerOf(
  c: GatewayContext,
  { dialect, route, body, warnings }: { dialect: Dialect; route: string; body: string; warnings: string[] },
): Caller {
  const key = c.req.header("x-idempotency-key") || c.req.header("idempotency-key");
  const { teamId, keyId } = c.var;
  const warn = (message: string) => void warnings.push(message);
  return { teamId, keyId, dialect, warn, signal: c.req.raw.signal, ...(key && { idempotency: { route, key, body } }) };
}

/** The batch or crawl that the path names. */
export async function findJob(jobs: Pick<Jobs, "find">, c: GatewayContext): Promise<Job> {
  const job = await jobs.find(c.var.teamId, c.req.param("id") ?? "");
  c.set("jobId", job.id);
  if (job.kind === "crawl" || job.kind === "batch") return job;
  throw new LonglineError("not_found", `There is no crawl or batch with the id ${job.id}.`);
}
