import { cleanText } from "@longline/core";
import type { SQL } from "drizzle-orm";
import { and, eq, lte, sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import type { Sql } from "../sql.ts";
import { arrayOf, inMs, isAmong, isAnyOf, NOW, rowsOf } from "../sql.ts";
import { IS_AN_EVENT, isInEvents } from "./batches.ts";
import type { DueDelivery } from "./due-deliveries.ts";
import type { LeasedEndpoint } from "./endpoints.ts";
import { CURRENT_STAGE, lockHooks, reschedule } from "./hooks.ts";
import { endpoints, hooks } from "./schema.ts";

export interface Attempt {
  delivery: DueDelivery;
  statusCode: number | null;
  /** Null when it was delivered. */
  error: string | null;
  /** The event's own back-off. 0 when the endpoint's applies instead. */
  retryMs: number;
}

interface Attempts {
  attempts: Attempt[];
  /** Why the endpoint counts as down, if it does. */
  receiverError: string | null;
  giveUpAfterMs: number;
}

// Limits on how much one transaction gives up, because a commit may be waiting for the locks on these hooks.
const HOOKS_GIVEN_UP = 100;
const GIVEN_UP_PER_HOOK = 5_000;

/** Stores the attempts that a courier has made at one endpoint since it last did so. */
export function recordAttempts({ database }: Context, endpoint: LeasedEndpoint, made: Attempts): Promise<void> {
  const { attempts, receiverError } = made;
  return database.transaction(async (tx) => {
    const tried = isAnyOf(
      hooks.id,
      attempts.map(({ delivery }) => delivery.hookId),
    );
    const isGivingUp = receiverError !== null && endpoint.failingMs >= made.giveUpAfterMs;
    const hookIds = await lockHooks(tx, isGivingUp ? sql`${tried} or ${isLongestDue(tx, endpoint.key)}` : tried);
    const givenUp = [...(await saveAttempts(tx, made)), ...(isGivingUp ? await giveUpWaiting(tx, hookIds, made) : [])];
    if (givenUp.length > 0)
      await tx
        .update(hooks)
        .set({ gaveUpAt: NOW })
        .where(isAnyOf(hooks.id, [...new Set(givenUp)]));
    await reschedule(tx, hookIds);
    await countForSubscriptions(tx, attempts, givenUp);

    const succeeded = attempts.some(({ error }) => error === null);
    if (!succeeded && !receiverError) return;
    const health = succeeded
      ? { failures: 0, failingSince: null, lastSuccessAt: NOW }
      : { failures: sql`${endpoints.failures} + 1`, failingSince: sql`coalesce(${endpoints.failingSince}, now())` };
    await tx
      .update(endpoints)
      .set(health)
      .where(and(eq(endpoints.key, endpoint.key), eq(endpoints.lease, endpoint.lease)));
  });
}

/** Selects those of an endpoint's hooks that have been due the longest. */
function isLongestDue(tx: Sql, endpointKey: string): SQL {
  const isDue = and(eq(hooks.endpointKey, endpointKey), lte(hooks.dueAt, NOW));
  return isAmong(
    hooks.id,
    tx.select({ id: hooks.id }).from(hooks).where(isDue).orderBy(hooks.dueAt).limit(HOOKS_GIVEN_UP),
  );
}

/** Returns the hook of each delivery that was given up. */
async function saveAttempts(tx: Sql, { attempts, giveUpAfterMs }: Attempts): Promise<string[]> {
  const ids = arrayOf(attempts, "uuid", ({ delivery }) => delivery.id);
  const rows = await rowsOf<{ hookId: string; status: string }>(
    tx,
    sql`
      update deliveries set
        status = case
          when attempt.error is null then 'delivered'
          when first_attempt_at < ${inMs(-giveUpAfterMs)} then 'failed' else status end,
        attempts = attempts + 1, rejections = rejections + (attempt.retry_ms > 0)::int,
        first_attempt_at = coalesce(first_attempt_at, now()), last_attempt_at = now(),
        next_attempt_at = ${inMs(sql`attempt.retry_ms`)},
        last_status_code = attempt.status_code, last_error = coalesce(attempt.error, last_error)
      from unnest(
        ${ids}, ${arrayOf(attempts, "int", (each) => each.statusCode)},
        ${arrayOf(attempts, "text", (each) => each.error && cleanText(each.error))},
        ${arrayOf(attempts, "int", (each) => Math.ceil(each.retryMs))}
      ) as attempt (id, status_code, error, retry_ms)
      where ${isInEvents(ids)} and coalesce(batch_id, deliveries.id) = attempt.id
        and (status <> 'delivered' or attempt.error is null)
      returning hook_id as "hookId", status`,
  );
  return rows.filter((row) => row.status === "failed").map((row) => row.hookId);
}

/**
 * The endpoint has been down for `giveUpAfterMs`. Fails the events that have waited that long, even untried ones.
 * Returns the hook of each.
 */
async function giveUpWaiting(
  tx: Sql,
  hookIds: string[],
  { receiverError, giveUpAfterMs, attempts }: Attempts,
): Promise<string[]> {
  const attempted = arrayOf(attempts, "uuid", ({ delivery }) => delivery.id);
  const rows = await rowsOf<{ hookId: string }>(
    tx,
    sql`
      with given_up as (
        select overdue.id from hooks, lateral (
          select id from deliveries
          where hook_id = hooks.id and status = 'pending' and stage = ${CURRENT_STAGE} and queued_at < ${inMs(-giveUpAfterMs)}
            and ${IS_AN_EVENT}
            and stage <= (select coalesce(max(stage), 2147483647) from deliveries where id = any(${attempted}) and hook_id = hooks.id)
          limit ${GIVEN_UP_PER_HOOK}
        ) as overdue
        where hooks.id = any(${arrayOf(hookIds, "uuid", (id) => id)})
      )
      update deliveries set status = 'failed', last_error = ${cleanText(receiverError ?? "")}
      where ${isInEvents(sql`array(select id from given_up)`)}
      returning hook_id as "hookId"`,
  );
  return rows.map((row) => row.hookId);
}

async function countForSubscriptions(tx: Sql, attempts: Attempt[], givenUp: string[]): Promise<void> {
  if (attempts.every(({ delivery }) => delivery.style !== "reader") && givenUp.length === 0) return;
  const tried = arrayOf(attempts, "uuid", ({ delivery }) => delivery.hookId);
  await tx.execute(sql`
    update subscriptions set
      total_attempts = total_attempts + counted.attempts, failed_deliveries = failed_deliveries + counted.failures,
      last_delivery_at = now(), last_delivery_status = ${attempts.at(-1)?.statusCode ?? null}
    from (
      select subscription_id, count(*) filter (where is_attempt) as attempts, count(*) filter (where not is_attempt) as failures
      from (select unnest(${tried}), true union all select unnest(${arrayOf(givenUp, "uuid", (id) => id)}), false) as each (id, is_attempt)
      join hooks using (id) group by subscription_id
    ) as counted
    where subscriptions.id = counted.subscription_id`);
}
