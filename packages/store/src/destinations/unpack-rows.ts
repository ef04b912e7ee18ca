import type { ListedResult } from "@longline/core";
import { type ResultRow, resultOf } from "../results/unpack-result.ts";

/** Some rows of a part as a JSON array, which is cheap to read from Postgres and to pass to a thread. */
export interface PackedRows {
  kind: "stored" | "untried";
  json: string;
}

type PackedRow = Omit<ResultRow, "document" | "body"> & { document: string | null; body: string | null };

/** In JSON, Postgres spells bytes as `\x` and hex. */
const bytesOf = (text: string | null) => (text === null ? null : Buffer.from(text.slice(2), "hex"));

export function unpackRows({ kind, json }: PackedRows): ListedResult[] {
  if (kind === "untried") return JSON.parse(json);
  const rows: PackedRow[] = JSON.parse(json);
  return rows.map((row) => resultOf({ ...row, document: bytesOf(row.document), body: bytesOf(row.body) }));
}
