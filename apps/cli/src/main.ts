import { readFile } from "node:fs/promises";
import { enableCompileCache } from "node:module";
import { join } from "node:path";
import { LonglineError, messageOf } from "@longline/core";
import { parseCommandLine } from "./command-line/parse.ts";
import { speedUpDrizzleImports } from "./drizzle-imports.ts";
import { userCacheDir } from "./embedded/files.ts";
import { CommandError } from "./errors.ts";
import { OutputClosed, print, tell } from "./output.ts";
import { Interrupted, watchForStop } from "./stop-signal.ts";

/** Runs the `longline` command, and gives the status that the process should exit with. */
export async function main(args: string[]): Promise<number> {
  // A failed write is dealt with where it is made. A terminal that has gone must not cut a shutdown short.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
  try {
    await run(args);
    return 0;
  } catch (error) {
    return report(error);
  }
}

async function run(args: string[]): Promise<void> {
  const request = parseCommandLine(args);
  if (request.kind === "help") return print(request.text);
  if (request.kind === "version") {
    const manifest = await readFile(new URL("../../../package.json", import.meta.url), "utf8");
    return print(`${JSON.parse(manifest).version}\n`);
  }
  const stop = watchForStop();
  cacheCompiledCode();
  speedUpDrizzleImports();
  const command = await request.command.load();
  await command({ ...request.given, environment: process.env, stop });
}

/** Saves about a third of a start's work. Node's default place is the shared temporary folder, so name our own. */
function cacheCompiledCode(): void {
  try {
    enableCompileCache(join(userCacheDir(), "compiled"));
  } catch {
    // A user with no home folder runs without the cache.
  }
}

function report(error: unknown): number {
  if (error instanceof OutputClosed) return 0;
  if (error instanceof Interrupted) return error.exitCode;
  const expected = error instanceof CommandError || error instanceof LonglineError || isSystemError(error);
  tell(!expected && error instanceof Error && error.stack ? error.stack : messageOf(error));
  return error instanceof CommandError ? error.exitCode : 1;
}

/** Such as a full disk or a folder that may not be written. Its message names the cause and the path. */
const isSystemError = (error: unknown) => error instanceof Error && "syscall" in error;
