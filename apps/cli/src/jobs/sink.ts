import { access, constants, mkdir, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { messageOf } from "@longline/core";
import { fileNameFor } from "../client/file-name.ts";
import { usageError } from "../errors.ts";
import { asJsonLine, asLines, print, tell } from "../output.ts";
import type { Assessment, Result } from "./outcomes.ts";
import { countOf } from "./progress.ts";

const DOUBTFUL = ".low-quality";

/** Takes a result, and the URL that its file is named after. */
export type Sink = (result: Result, url: string, content: Assessment["content"]) => Promise<void>;

/**
 * JSON Lines on standard output, or Markdown files in `folder`. A line says what its outcome is, so every result gets
 * one. A file cannot, so only usable content goes into `*.md`, and nothing else replaces an earlier run's file.
 */
export async function openSink(folder: string | undefined): Promise<Sink> {
  if (folder === undefined) return (result) => print(asJsonLine(result));
  try {
    await mkdir(folder, { recursive: true });
    await access(folder, constants.W_OK);
  } catch (error) {
    throw usageError(`--out must be a folder that can be written: ${messageOf(error)}`);
  }
  return async ({ markdown = "", metadata }, url, content) => {
    if (content === "none") return;
    const path = join(folder, fileNameFor(url, metadata?.customId));
    await writeFile(content === "usable" ? path : path + DOUBTFUL, asLines(markdown));
    if (content === "usable") await rm(path + DOUBTFUL, { force: true });
  };
}

export function tellDoubtful(folder: string | undefined, count: number): void {
  if (folder === undefined || count === 0) return;
  tell(`Kept ${countOf(count, "low-quality page")} apart, as ${join(folder, `*.md${DOUBTFUL}`)}.`);
}
