import { execFile } from "node:child_process";
import { hash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { mkdir, mkdtemp, readdir, rename, rm } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

export const run = promisify(execFile);
export const ROOT = fileURLToPath(new URL("../../", import.meta.url));
export const read = (path: string) => readFileSync(join(ROOT, path), "utf8");

const CACHE = join(ROOT, "node_modules/.cache/debian");

/** The folder into which these Debian packages were unpacked. They are downloaded once, and never installed. */
export async function unpackDebian(...packages: [string, ...string[]]): Promise<string> {
  const target = join(CACHE, `${packages[0]}-${hash("sha1", packages.join()).slice(0, 8)}`);
  if (existsSync(target)) return target;
  await mkdir(CACHE, { recursive: true });
  const cwd = await mkdtemp(`${target}-`);
  try {
    await run("apt-get", ["download", ...packages], { cwd });
    for (const archive of await readdir(cwd)) await run("dpkg", ["-x", archive, "root"], { cwd });
    await rename(join(cwd, "root"), target);
    return target;
  } catch (cause) {
    throw new Error(`Could not download ${packages[0]}. On Debian 12, run apt-get update.`, { cause });
  } finally {
    await rm(cwd, { recursive: true, force: true });
  }
}
