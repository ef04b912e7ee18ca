import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { print } from "../output.ts";

const MEMBER_CHARS = 2 ** 22;
const compress = promisify(gzip);

/** Prints text as whole gzip members. A file of several reads as one, so a later run can be appended to it. */
export function createGzipPrinter() {
  let pending = "";
  let hasPrinted = false;

  async function flush(): Promise<void> {
    // No bytes at all would not be a gzip file.
    if (pending === "" && hasPrinted) return;
    const text = pending;
    [pending, hasPrinted] = ["", true];
    await print(await compress(text));
  }

  return {
    flush,
    async print(text: string): Promise<void> {
      pending += text;
      if (pending.length >= MEMBER_CHARS) await flush();
    },
  };
}
