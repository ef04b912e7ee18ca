import { hash } from "node:crypto";
import type { DestinationFormat } from "@longline/core";
import { type PackedRows, unpackRows } from "@longline/store/unpack-rows";
import { type Value, valuesOf } from "./columns.ts";
import { FORMATS } from "./formats.ts";

export interface PartInput {
  jobId: string;
  format: DestinationFormat;
  pieces: PackedRows[];
}

export interface EncodedPart {
  data: Uint8Array<ArrayBuffer>;
  rows: number;
  sha256: string;
}

/** The same rows always give the same bytes, so a repeated write changes nothing. */
export function encodePart({ jobId, format, pieces }: PartInput): EncodedPart {
  let rows = 0;
  function* groups(): Iterable<Value[][]> {
    for (const piece of pieces) {
      const group = Array.from(unpackRows(piece), (result) => valuesOf(jobId, result));
      rows += group.length;
      yield group;
    }
  }
  const data = FORMATS[format](groups());
  return { data, rows, sha256: hash("sha256", data) };
}
