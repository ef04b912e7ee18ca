import type { SubscriptionEvent, Webhook } from "@longline/core";
import { type SQL, sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { rowsOf } from "../sql.ts";
import type { Sealed } from "../vault.ts";
import type { LeasedEndpoint } from "./endpoints.ts";
import { CURRENT_STAGE, lockHooks, reschedule } from "./hooks.ts";
import type { Credentials, EventDetail } from "./schema.ts";

export interface DueDelivery extends Pick<Webhook, "style" | "url" | "metadata"> {
  id: string;
  hookId: string;
  jobId: string;
  event: SubscriptionEvent;
  resultPosition: number | null;
  detail: EventDetail | null;
  credentials: Credentials;
  rejections: number;
  /**
   * The receiver has accepted another event since this one last failed. Another failure is then blamed on the event.
   */
  othersAcceptedSince: boolean;
  /** The receiver has accepted an event in the last 15 minutes. */
  receiverWorks: boolean;
}

const HOOKS_AT_ONCE = 64;

/** An endpoint's next deliveries, taken from its jobs in turn. None once the lease has passed to another courier. */
export async function dueDeliveries(
  { database, vault }: Context,
  { key, lease, failures }: LeasedEndpoint,
  count: number,
): Promise<DueDelivery[]> {
  const isDue = sql`endpoint_key = ${key} and due_at <= now()`;
  // A failing endpoint is tried with one event at a time. Every second try sends the newest event, in case the receiver
  // refuses only the oldest ones.
  const order = count === 1 && failures % 2 === 1 ? sql`and attempts = 0 order by next_attempt_at desc` : null;
  const read = (ordered: SQL) =>
    database.use((db) =>
      rowsOf<Omit<DueDelivery, "credentials"> & { credentials: Sealed<Credentials> }>(
        db,
        sql`
        select delivery.id, hooks.id as "hookId", hooks.job_id as "jobId", style, url, metadata, credentials, event, detail,
          result_position as "resultPosition", rejections, coalesce(last_success_at > last_attempt_at, false) as "othersAcceptedSince",
          coalesce(last_success_at > now() - interval '15 minutes', false) as "receiverWorks"
        from endpoints,
          (select * from hooks where ${isDue} order by due_at limit ${HOOKS_AT_ONCE}) as hooks,
          lateral (
            select *, row_number() over (order by next_attempt_at) as turn from (
              select * from deliveries
              where hook_id = hooks.id and status = 'pending' and stage = ${CURRENT_STAGE} and next_attempt_at <= now()
              ${ordered} limit ${count}
            ) as next
          ) as delivery
        where key = ${key} and lease = ${lease}
        order by turn, random() limit ${count}`,
      ),
    );
  const newest = order ? await read(order) : [];
  const due = newest.length > 0 ? newest : await read(sql`order by next_attempt_at`);
  // A new event makes its hook due even if it must wait for an earlier one that is backing off. Correct `due_at`.
  if (due.length === 0) await database.transaction(async (tx) => reschedule(tx, await lockHooks(tx, isDue)));
  return due.map((delivery) => ({ ...delivery, credentials: vault.open(delivery.credentials) }));
}
