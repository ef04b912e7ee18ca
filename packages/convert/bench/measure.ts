import { DEFAULT_SCRAPE_OPTIONS } from "@longline/core";
import { convert } from "../src/index.ts";

/** From bytes to Markdown, as a scrape with default options does it: metadata and the quality rating included. */
export async function toMarkdown(bytes: Buffer, url: string): Promise<string> {
  const { content } = await convert({ bytes, url, contentType: "text/html; charset=utf-8" }, DEFAULT_SCRAPE_OPTIONS);
  return content.markdown ?? "";
}

/** Counts every thread of the process, so garbage collection and compilation too. */
export async function cpuMsOf(work: () => Promise<void>): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1_000;
}

export function printRow(name: string, ...cells: (string | number)[]): void {
  console.log(name.padEnd(28) + cells.map((cell) => String(cell).padStart(12)).join(""));
}
