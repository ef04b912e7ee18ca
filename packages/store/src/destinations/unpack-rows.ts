import type { ListedResult } from "@longline/core";
import { type ResultRow, resultOf } from "../results/unpack-result.ts";

/** A result's row, with the lengths of its two binary columns in their place. */
export type Facts = Omit<ResultRow, "document" | "body"> & { document: number | null; body: number | null };

/** Some rows of a part as a few large values, which are cheap to read from Postgres and to pass to a thread. */
export type PackedRows =
  /** `json` has a list for each of the `Facts`. The binary columns' values are joined, in the same order. */
  | { kind: "stored"; json: string; documents: Uint8Array | null; bodies: Uint8Array | null }
  | { kind: "untried"; json: string };

/** Gives the next so many bytes each time. */
function cutterOf(joined: Uint8Array | null) {
  const all = joined && Buffer.from(joined.buffer, joined.byteOffset, joined.length);
  let end = 0;
  return (length: number | null): Buffer | null => {
    if (length === null || all === null) return null;
    end += length;
    return all.subarray(end - length, end);
  };
}

/** One at a time, so that each document's text is garbage before the next is unpacked. */
export function* unpackRows(packed: PackedRows): Iterable<ListedResult> {
  if (packed.kind === "untried") return yield* JSON.parse(packed.json) as ListedResult[];
  const lists: { [Name in keyof Facts]: Facts[Name][] } = JSON.parse(packed.json);
  const names = Object.keys(lists) as (keyof Facts)[];
  const [nextDocument, nextBody] = [cutterOf(packed.documents), cutterOf(packed.bodies)];
  for (let index = 0; index < lists.position.length; index++) {
    const row: Record<string, unknown> = {};
    for (const name of names) row[name] = lists[name][index];
    row.document = nextDocument(lists.document[index] ?? null);
    row.body = nextBody(lists.body[index] ?? null);
    yield resultOf(row as unknown as ResultRow);
  }
}
