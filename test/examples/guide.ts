import { execFileSync } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Env, ROOT, scratchDir, start } from "../setup/harness.ts";
import { read } from "../support/tools.ts";

function findDuckdb(): string {
  try {
    return execFileSync("sh", ["-c", "command -v duckdb"], { encoding: "utf8" }).trim();
  } catch (cause) {
    throw new Error("This test needs duckdb on the PATH. .ci/install-tools installs it.", { cause });
  }
}

/** A reader's terminal in an empty folder. `duckdb` prints JSON Lines, and downloads nothing. */
export function openTerminal(env: Env) {
  const folder = scratchDir();
  const bin = join(folder, "bin");
  mkdirSync(bin);
  symlinkSync(join(ROOT, "examples"), join(folder, "examples"));
  writeFileSync(join(bin, "init"), "set autoinstall_known_extensions = false;\n.mode jsonlines\n");
  const program = (name: string, command: string) =>
    writeFileSync(join(bin, name), `#!/bin/sh\nexec ${command} "$@"\n`, { mode: 0o755 });
  program("longline", '"$NODE" "$CLI"');
  program("duckdb", '"$DUCKDB" -init "$DUCKDB_INIT"');
  const own = {
    ...{ PATH: bin + delimiter + process.env.PATH, PWD: folder, LONGLINE_DATA_DIR: join(folder, "data") },
    ...{
      NODE: process.execPath,
      CLI: join(ROOT, "bin/longline.js"),
      DUCKDB: findDuckdb(),
      DUCKDB_INIT: join(bin, "init"),
    },
  };
  return {
    folder,
    type: (script: string, more: Env = {}) => start("bash", ["-c", script], { ...own, ...env, ...more }, folder),
  };
}

/** A page's code blocks in order, with `origin` in place of example.com. */
export const blocksOf = (path: string, origin: string): string[] =>
  [...read(path).matchAll(/^```\w+\n(.*?)^```$/gms)].map(([, code]) => code.replaceAll("https://example.com", origin));
