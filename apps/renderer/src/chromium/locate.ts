import { existsSync, globSync } from "node:fs";
import { delimiter, isAbsolute, join, resolve } from "node:path";
import { messageOf } from "@longline/core";
import { chromium } from "playwright-core";
import { type Executable, faultOf, unavailable } from "./executable.ts";
import { packagedChromium } from "./packaged.ts";

// Headless shells come first: they open a tab at a quarter of the cost of a full browser.
const NAMES = [
  "chromium-headless-shell",
  "chrome-headless-shell",
  "headless_shell",
  "chromium",
  "chromium-browser",
  "google-chrome-stable",
  "google-chrome",
];

interface Places {
  browserPath?: string | undefined;
  searchPath?: string;
  /** Where Playwright would have installed its full Chromium. */
  playwrightPath?: string;
  packaged?(): Promise<Executable | undefined>;
}

/** The first Chromium that runs: the setting's, one on PATH, Playwright's own, or the one that came with Longline. */
export async function locateChromium({
  browserPath,
  searchPath = process.env.PATH ?? "",
  playwrightPath = chromium.executablePath(),
  packaged = packagedChromium,
}: Places): Promise<Executable> {
  if (browserPath) {
    const chosen = { path: resolve(browserPath) };
    const fault = existsSync(chosen.path) ? await faultOf(chosen) : "there is no such file";
    if (fault === undefined) return chosen;
    throw unavailable(`LONGLINE_BROWSER_PATH is ${browserPath}, which does not run: ${fault}.`);
  }

  const folders = searchPath.split(delimiter).filter(isAbsolute);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  const faults: string[] = [];
  for (const path of [...onPath, ...shellsBeside(playwrightPath), playwrightPath].filter(existsSync)) {
    const fault = await faultOf({ path });
    if (fault === undefined) return { path };
    faults.push(`${path} does not run: ${fault}.`);
  }

  const last = await packaged().catch((error: unknown) => {
    faults.push(`The packaged Chromium cannot be used: ${messageOf(error)}.`);
  });
  if (last) return last;
  throw unavailable(["No browser was found.", ...faults].join(" "));
}

/** Playwright tells only where its full browser goes. The shell's folder is next to it, with the same revision. */
function shellsBeside(playwrightPath: string): string[] {
  const [, root, revision] = /^(.*)\/chromium-(\d+)\//.exec(playwrightPath) ?? [];
  if (root === undefined) return [];
  const cwd = join(root, `chromium_headless_shell-${revision}`);
  return globSync("*/{chrome-headless-shell,headless_shell}", { cwd }).map((path) => join(cwd, path));
}
