import { createReadStream } from "node:fs";
import { messageOf } from "@longline/core";
import { usageError } from "../errors.ts";
import { tell } from "../output.ts";
import { MOST_BYTES, tooLarge } from "./decode.ts";

/** The bytes of a file, or of standard input for `-`. */
export async function loadList(file: string): Promise<Buffer> {
  if (file === "-" && process.stdin.isTTY) tell("Type or paste one URL a line, then press Ctrl-D.");
  const pieces: Buffer[] = [];
  let bytes = 0;
  try {
    for await (const piece of file === "-" ? process.stdin : createReadStream(file)) {
      bytes += piece.length;
      if (bytes > MOST_BYTES) break;
      pieces.push(piece);
    }
  } catch (error) {
    const hint = /^https?:\/\//i.test(file) ? '\nFILE is a list of URLs. For one page, use "longline scrape".' : "";
    throw usageError(`Could not read ${file}: ${messageOf(error)}${hint}`);
  }
  if (bytes > MOST_BYTES) throw tooLarge();
  return Buffer.concat(pieces);
}
