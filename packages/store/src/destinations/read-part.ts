import { sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { RESULT_COLUMNS } from "../results/result-row.ts";
import { readUntried } from "../results/untried.ts";
import { rowsOf } from "../sql.ts";
import { isInRange, orderOf, type Part } from "./plan-parts.ts";
import type { Facts, PackedRows } from "./unpack-rows.ts";

const BYTES_PER_READ = 4 * 2 ** 20;
const UNTRIED_PER_READ = 2_000;

const FACTS: Record<keyof Facts, "value" | "length"> = {
  ...{ position: "value", sequence: "value", id: "value", url: "value", label: "value", isCopy: "value" },
  ...{ outcome: "value", code: "value", message: "value", statusCode: "value", contentHash: "value" },
  ...{ bytes: "value", atMs: "value", provenance: "value", document: "length", body: "length" },
};
const FACT_LISTS = sql.raw(
  Object.entries(FACTS)
    .map(([name, wanted]) => `'${name}', json_agg(${wanted === "length" ? `octet_length("${name}")` : `"${name}"`})`)
    .join(", "),
);

/** A part's rows, in a few pieces. They cost this thread next to nothing, as another unpacks them. */
export function readPart(context: Context, part: Part): Promise<PackedRows[]> {
  return part.kind === "untried" ? readUntriedPart(context, part) : readStoredPart(context, part);
}

async function readStoredPart({ database }: Context, part: Part): Promise<PackedRows[]> {
  const { jobId, kind } = part;
  const rowsPerRead = Math.ceil((part.stop - part.start) / Math.ceil(part.size / BYTES_PER_READ));
  const pieces: PackedRows[] = [];
  for (let start = part.start; start < part.stop; start += rowsPerRead) {
    const stop = Math.min(start + rowsPerRead, part.stop);
    const [piece] = await database.transaction(async (tx) => {
      // The planner counts on sub-queries that seldom run, and would compile for longer than this takes.
      await tx.execute(sql`set local jit = off`);
      return rowsOf<{ count: number; json: string; documents: Buffer | null; bodies: Buffer | null }>(
        tx,
        sql`
          select count(*)::int, json_build_object(${FACT_LISTS})::text as json,
            string_agg(document, '') as documents, string_agg(body, '') as bodies
          from (
            select ${RESULT_COLUMNS} from results where ${isInRange(jobId, { kind, start, stop })} order by ${orderOf(kind)}
          ) as result`,
      );
    });
    if (piece?.count !== stop - start)
      throw new Error(`Job ${jobId} lacks some of its ${kind} from ${start} to ${stop}.`);
    pieces.push({ kind: "stored", ...piece });
  }
  return pieces;
}

/** If the job has been reopened meanwhile this finds other URLs, and the part is removed before their results come. */
async function readUntriedPart(context: Context, part: Part): Promise<PackedRows[]> {
  const pieces: PackedRows[] = [];
  let after = part.after ?? undefined;
  for (let left = part.stop - part.start; left > 0; left -= UNTRIED_PER_READ) {
    const some = await readUntried(context, part.jobId, { after, limit: Math.min(left, UNTRIED_PER_READ) });
    if (some.length === 0) break;
    pieces.push({ kind: "untried", json: JSON.stringify(some) });
    after = some.at(-1)?.cursor;
  }
  return pieces;
}
