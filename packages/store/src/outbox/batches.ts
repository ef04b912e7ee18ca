import { and, eq, exists, isNull, ne, type SQL, sql } from "drizzle-orm";
import { alias } from "drizzle-orm/pg-core";
import { arrayOf, isAnyOf, type Sql } from "../sql.ts";
import { PAGE_BYTES } from "./event-pages.ts";
import { deliveries, IS_PENDING } from "./schema.ts";

// A hook with a `batchSize` still has one delivery for each page. Just before their first attempt they are grouped for
// good, so an event's id and pages never change. The first delivery of a group stands for it, and all are updated
// alike. A courier of the previous release ignores the groups and sends the pages one by one, so none is lost.

/** Of the documents and errors in one event. A larger document is sent alone. */
export const MOST_BATCH_BYTES = 4 * 2 ** 20;
const MOST_PAGES_READ = 5_000;

/** A delivery that is sent alone, or stands for its batch. For a statement on `deliveries`. */
export const IS_AN_EVENT = sql`(batch_id is null or batch_id = deliveries.id)`;

/** These deliveries, and all in the batches that they stand for. */
export const isInEvents = (ids: SQL): SQL => sql`(deliveries.id = any(${ids}) or batch_id = any(${ids}))`;

interface Wanted {
  hookId: string;
  stage: number;
  batchSize: number;
}

/** Groups a hook's next pages into at most `count` batches, and gives their ids. */
export async function formBatches(tx: Sql, { hookId, stage, batchSize }: Wanted, count: number): Promise<string[]> {
  const isUntried = and(isNull(deliveries.batchId), eq(deliveries.attempts, 0));
  const pages = await tx
    .select({ id: deliveries.id, bytes: PAGE_BYTES })
    .from(deliveries)
    .where(and(eq(deliveries.hookId, hookId), eq(deliveries.stage, stage), IS_PENDING, isUntried))
    .orderBy(deliveries.nextAttemptAt)
    .limit(Math.min(count, Math.ceil(MOST_PAGES_READ / batchSize)) * batchSize)
    .for("update", { skipLocked: true });

  const members = split(pages, batchSize)
    .slice(0, count)
    .flatMap((ids) => ids.map((id) => ({ id, batchId: ids[0] as string })));
  const ids = arrayOf(members, "uuid", ({ id }) => id);
  await tx.execute(sql`
    update deliveries set batch_id = member.batch_id
    from unnest(${ids}, ${arrayOf(members, "uuid", ({ batchId }) => batchId)}) as member (id, batch_id)
    where deliveries.id = any(${ids}) and deliveries.id = member.id`);
  return [...new Set(members.map(({ batchId }) => batchId))];
}

function split(pages: { id: string; bytes: number | null }[], batchSize: number): string[][] {
  const batches: { ids: string[]; bytes: number }[] = [];
  for (const { id, bytes } of pages) {
    const last = batches.at(-1);
    const total = (last?.bytes ?? 0) + (bytes ?? 0);
    if (!last || last.ids.length === batchSize || total > MOST_BATCH_BYTES)
      batches.push({ ids: [id], bytes: bytes ?? 0 });
    else {
      last.ids.push(id);
      last.bytes = total;
    }
  }
  return batches.map(({ ids }) => ids);
}

/** Frees pages that nothing stands for, because a courier of the previous release has sent the first of them alone. */
export async function dissolveBrokenBatches(tx: Sql, hookIds: string[]): Promise<void> {
  if (hookIds.length === 0) return;
  const first = alias(deliveries, "first_of_batch");
  const firstIsSettled = tx
    .select({ id: first.id })
    .from(first)
    .where(and(eq(first.id, deliveries.batchId), ne(first.status, "pending")));
  await tx
    .update(deliveries)
    .set({ batchId: null })
    .where(and(isAnyOf(deliveries.hookId, hookIds), IS_PENDING, exists(firstIsSettled)));
}
