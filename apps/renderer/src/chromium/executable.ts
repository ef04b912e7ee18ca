import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { LonglineError, messageOf } from "@longline/core";

const PROBE_MS = 20_000;
// The worker's environment holds keys and database passwords, which a browser has no use for.
const INHERITED = /^(PATH|HOME|USER|TMPDIR|TZ|LANG|LC_\w+|XDG_\w+|FONTCONFIG_\w+|LD_LIBRARY_PATH|CHROME_\w+)$/;

export interface Executable {
  path: string;
  /** What it needs beyond the inherited environment. */
  env?: Record<string, string>;
}

export function environmentOf({ env }: Executable): NodeJS.ProcessEnv {
  return { ...Object.fromEntries(Object.entries(process.env).filter(([name]) => INHERITED.test(name))), ...env };
}

/** Why it does not run, or undefined if it does. A file can be there and lack its libraries, or be a mere stub. */
export async function faultOf(executable: Executable): Promise<string | undefined> {
  try {
    const options = { env: environmentOf(executable), timeout: PROBE_MS, killSignal: "SIGKILL" } as const;
    await promisify(execFile)(executable.path, ["--version"], options);
    return undefined;
  } catch (error) {
    return messageOf(error).trim().split("\n").at(-1);
  }
}

export function unavailable(problem: string): LonglineError {
  return new LonglineError(
    "browser_unavailable",
    `${problem} Install Chromium where the renderer runs (\`apt install chromium-headless-shell\`, or ` +
      "`npx playwright-core install --with-deps --only-shell chromium`), or set LONGLINE_BROWSER_PATH to its executable.",
  );
}
