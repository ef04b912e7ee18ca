import { mkdir, readdir, symlink } from "node:fs/promises";
import { join } from "node:path";
import { remove } from "./files.ts";
import { run } from "./processes.ts";

const APT_TIMEOUT_MS = 180_000;

/**
 * Unpacks the system's own packages into `folder`/root, with `folder`/libraries leading to their libraries.
 * It needs no root and installs nothing.
 */
export async function unpackDebianPackages(names: string[], folder: string, signal?: AbortSignal): Promise<void> {
  const downloads = join(folder, "downloads");
  await mkdir(join(downloads, "partial"), { recursive: true });
  const apt = (...args: string[]) =>
    run("apt-get", ["-qq", ...args], { cwd: downloads, timeout: APT_TIMEOUT_MS, signal });
  await apt("download", ...names).catch(async () => {
    // The system's package lists are missing or stale, so fetch lists of our own.
    const ownLists = ["-o", `Dir::State::Lists=${downloads}`, "-o", `Dir::Cache=${downloads}`];
    await apt(...ownLists, "update");
    await apt(...ownLists, "download", ...names);
  });
  for (const name of await readdir(downloads)) {
    if (name.endsWith(".deb")) await run("dpkg", ["-x", join(downloads, name), join(folder, "root")]);
  }
  await remove(downloads);

  const architecture = (await readdir(join(folder, "root/usr/lib"))).find((name) => name.includes("-linux-")) ?? "";
  await symlink(join("root/usr/lib", architecture), join(folder, "libraries"));
}
