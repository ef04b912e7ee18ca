import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchDir } from "../setup/harness.ts";

const html = (title: string, body: string) =>
  `<!doctype html><html><head><title>${title}</title></head><body>${body}</body></html>`;

/** A challenge that answers 200. */
export const CHALLENGE = html(
  "Just a moment...",
  "<h1>Checking your browser before accessing the site</h1><p>Enable JavaScript and cookies to continue.</p>",
);
export const SHORT = html("Hours", "<p>Closed</p>");
export const SOFT_404 = html("Page not found", "<h1>Page not found</h1><p>This page does not exist.</p>");

export const linesOf = (text: string) => text.split("\n").filter(Boolean);
export const jsonLines = (text: string) => linesOf(text).map((line) => JSON.parse(line));

export function listOf(lines: string[]): string {
  const file = join(scratchDir(), "urls.txt");
  writeFileSync(file, lines.join("\n"));
  return file;
}

/** Each file's text, by its name. */
export const filesIn = (folder: string) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]));
