import { access, constants, mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { messageOf } from "@longline/core";
import { fileNameFor } from "../client/file-name.ts";
import { usageError } from "../errors.ts";
import { asJsonLine, asLines, print } from "../output.ts";

/** Takes a page, and the URL that its file is named after. */
export type Sink = (page: { markdown?: string }, url: string) => Promise<void>;

/** JSON Lines on standard output, or Markdown files in `folder`. */
export async function openSink(folder: string | undefined): Promise<Sink> {
  if (folder === undefined) return (page) => print(asJsonLine(page));
  try {
    await mkdir(folder, { recursive: true });
    await access(folder, constants.W_OK);
  } catch (error) {
    throw usageError(`--out must be a folder that can be written: ${messageOf(error)}`);
  }
  return ({ markdown = "" }, url) => writeFile(join(folder, fileNameFor(url)), asLines(markdown));
}
