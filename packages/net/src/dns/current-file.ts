import { readFileSync, statSync } from "node:fs";
import { codeOf } from "../error-code.ts";

const CHECK_EVERY_MS = 1_000;
const NOT_THERE = new Set(["ENOENT", "ENOTDIR", "EISDIR", "EACCES", "EPERM"]);

/**
 * Gives what a file now says, at most a second late. A missing file is an empty one. It is checked on use, because a
 * watcher loses a file that is replaced, as container runtimes and DHCP clients do.
 */
export function currentFile<Value>(path: string, parse: (text: string) => Value, now: () => number): () => Value {
  let known: { version: string; value: Value } | undefined;
  let checkedAt = 0;

  return () => {
    if (known && now() - checkedAt < CHECK_EVERY_MS) return known.value;
    try {
      const { ino, size, ctimeMs } = statSync(path);
      const version = `${ino} ${size} ${ctimeMs}`;
      if (version !== known?.version) known = { version, value: parse(readFileSync(path, "utf8")) };
    } catch (error) {
      if (NOT_THERE.has(codeOf(error))) known = { version: "", value: parse("") };
      // A temporary fault, such as having no file descriptor left, keeps the last content.
      else if (!known) throw error;
    }
    checkedAt = now();
    return known.value;
  };
}
