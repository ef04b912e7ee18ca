import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import type { Bucket } from "./bucket.ts";

type Row = Record<string, unknown>;

/** Runs a query in the real DuckDB, in which `pages` is every part in a folder. Values come as JSON has them. */
export async function queryFolder(folder: string, format: "parquet" | "jsonl", sql: string): Promise<Row[]> {
  // Its readers for both formats are built in, and it must download nothing.
  const instance = await DuckDBInstance.create(":memory:", { autoinstall_known_extensions: "false", threads: "1" });
  const connection = await instance.connect();
  try {
    await connection.run(`create view pages as from '${folder.replaceAll("'", "''")}/*.${format}'`);
    return (await connection.runAndReadAll(sql)).getRowObjectsJson();
  } finally {
    connection.closeSync();
    instance.closeSync();
  }
}

/** The same, for files that are in memory, by name. */
export async function queryFiles(files: Map<string, Buffer>, format: "parquet" | "jsonl", sql: string): Promise<Row[]> {
  const folder = await mkdtemp(join(tmpdir(), "longline-parts-"));
  try {
    for (const [name, data] of files) await writeFile(join(folder, name), data);
    return await queryFolder(folder, format, sql);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** The same, for the parts under a prefix of a test's bucket. */
export const queryBucket = (bucket: Bucket, prefix: string, format: "parquet" | "jsonl", sql: string) =>
  queryFiles(bucket.files(prefix), format, sql);
