import { oneLine } from "./output.ts";

export type Cell = string | number | boolean | null | undefined;

function textOf(cell: Cell): string {
  if (typeof cell === "boolean") return cell ? "yes" : "no";
  return oneLine(String(cell ?? "-"));
}

/** Rows as aligned lines. A cell cannot break its line or control the terminal. */
export function columns(rows: Cell[][]): string {
  const texts = rows.map((row) => row.map(textOf));
  const widths: number[] = [];
  for (const row of texts) {
    for (const [index, text] of row.entries()) widths[index] = Math.max(widths[index] ?? 0, text.length);
  }
  const line = (row: string[]) => row.map((text, index) => text.padEnd(widths[index] ?? 0)).join("  ");
  return texts.map((row) => `${line(row).trimEnd()}\n`).join("");
}

/** One line for each item, under the names of `fields`. */
export function table<Item>(items: Item[], fields: Record<string, (item: Item) => Cell>): string {
  return columns([Object.keys(fields), ...items.map((item) => Object.values(fields).map((read) => read(item)))]);
}

export const timeOf = (iso: string | null) => iso?.replace(/\.\d+Z$/, "Z");

export function sizeOf(bytes: number): string {
  const units = ["B", "KiB", "MiB", "GiB", "TiB"];
  const step = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), units.length - 1);
  return `${Number((bytes / 1024 ** step).toFixed(1))} ${units[step]}`;
}
