import type { DestinationFormat } from "@longline/core";
import { ByteWriter, type ColumnSource, ParquetWriter, type SchemaElement } from "hyparquet-writer";
import { COLUMNS, type ColumnType, type Value } from "./columns.ts";

/** Makes a file of some groups of rows. It asks for each group only when it has written the last. */
type Format = (groups: Iterable<Value[][]>) => Uint8Array<ArrayBuffer>;

const TEXT = { type: "BYTE_ARRAY", converted_type: "UTF8", logical_type: { type: "STRING" } } as const;

function elementsOf(name: string, type: ColumnType): SchemaElement[] {
  const optional = { name, repetition_type: "OPTIONAL" } as const;
  if (type === "integer") return [{ ...optional, type: "INT32" }];
  if (type === "timestamp") {
    const logical_type = { type: "TIMESTAMP", isAdjustedToUTC: true, unit: "MILLIS" } as const;
    return [{ ...optional, type: "INT64", converted_type: "TIMESTAMP_MILLIS", logical_type }];
  }
  if (type !== "texts") return [{ ...optional, ...TEXT }];
  return [
    { ...optional, converted_type: "LIST", num_children: 1 },
    { name: "list", repetition_type: "REPEATED", num_children: 1 },
    { name: "element", repetition_type: "OPTIONAL", ...TEXT },
  ];
}

const SCHEMA: SchemaElement[] = [
  { name: "page", num_children: COLUMNS.length },
  ...COLUMNS.flatMap(({ name, type }) => elementsOf(name, type)),
];

// Columns with few values, which readers filter by. For the others, a dictionary and statistics would only cost time.
const REPETITIVE = new Set(["outcome", "status_code", "language", "content_type", "error_code", "job_id"]);

function columnOf(rows: Value[][], index: number, { name, type }: { name: string; type: ColumnType }): ColumnSource {
  const values = rows.map((row) => row[index] ?? null);
  if (type === "timestamp") {
    return { name, data: values.map((at) => (at === null ? null : BigInt(Date.parse(String(at))))), encoding: "PLAIN" };
  }
  if (REPETITIVE.has(name)) return { name, data: values };
  // The writer takes bytes as they are, and `Buffer` makes them several times faster than its `TextEncoder` does.
  const data = values.map((value) => (typeof value === "string" ? Buffer.from(value) : value));
  return { name, data, encoding: "PLAIN", statistics: false };
}

const parquet: Format = (groups) => {
  const writer = new ByteWriter();
  const file = new ParquetWriter({ writer, schema: SCHEMA, codec: "SNAPPY" });
  for (const rows of groups) {
    file.write({
      columnData: COLUMNS.map((column, index) => columnOf(rows, index, column)),
      rowGroupSize: rows.length,
    });
  }
  file.finish();
  return new Uint8Array(writer.getBuffer());
};

const lineOf = (row: Value[]) =>
  `${JSON.stringify(Object.fromEntries(COLUMNS.map(({ name }, index) => [name, row[index]])))}\n`;

const jsonl: Format = (groups) => {
  const pieces = Array.from(groups, (rows) => Buffer.from(rows.map(lineOf).join("")));
  // A copy, as a small `Buffer` shares its memory and so cannot be moved to another thread.
  return new Uint8Array(Buffer.concat(pieces));
};

export const FORMATS: Record<DestinationFormat, Format> = { parquet, jsonl };
