import { expect } from "vitest";
import { type Columns, type ListOptions, readList } from "../src/index.ts";

export type Options = Partial<ListOptions>;

export const DEFAULTS = {
  maxRowChars: 2 ** 20,
  spell: (name, value) => (value === undefined ? name : `${name}=${value}`),
  onNote() {},
  onColumns() {},
} satisfies ListOptions;

export async function* inPieces(bytes: Buffer, size: number) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

export async function readPieces(pieces: AsyncIterable<Uint8Array>, options: Options = {}) {
  const list = {
    urls: [] as string[],
    labels: [] as unknown[],
    lines: [] as number[],
    rejected: [] as string[],
    notes: [] as string[],
    columns: undefined as Columns | undefined,
    error: undefined as Error | undefined,
  };
  const onNote = (note: string) => list.notes.push(note);
  const onColumns = (columns: Columns) => Object.assign(list, { columns });
  try {
    for await (const rows of readList(pieces, { ...DEFAULTS, onNote, onColumns, ...options })) {
      for (const row of rows) {
        if (row.problem !== undefined) list.rejected.push(`Line ${row.line}: ${row.problem}`);
        else {
          list.urls.push(row.text);
          list.labels.push(row.label);
          list.lines.push(row.line);
        }
      }
    }
  } catch (error) {
    list.error = error as Error;
  }
  return list;
}

/** Reads a list whole, and checks that it gives the same in small pieces. */
export async function read(text: string | Buffer, options?: Options) {
  const bytes = Buffer.from(text);
  const whole = await readPieces(inPieces(bytes, bytes.length), options);
  expect(await readPieces(inPieces(bytes, bytes.length > 10_000 ? 997 : 1), options)).toEqual(whole);
  if (whole.error) throw whole.error;
  return whole;
}
