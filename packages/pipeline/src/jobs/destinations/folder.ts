import { randomUUID } from "node:crypto";
import { mkdir, open, readdir, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { LonglineError, MANIFEST_NAME, messageOf } from "@longline/core";
import type { Files } from "@longline/net";

const UNFINISHED = ".tmp";

const codeOf = (error: unknown) => (error instanceof Error && "code" in error ? error.code : undefined);

export const pathOfFolderUrl = (url: string) => url.slice("file://".length);

async function sync(folder: string): Promise<void> {
  const handle = await open(folder, "r");
  await handle.sync().finally(() => handle.close());
}

/**
 * The files in `folder`, which is made if its parent exists. The parent never is: if it is missing, a volume is not
 * mounted, and the files would be lost with the container.
 */
export function openFolder(folder: string): Files {
  function refuse(cause: unknown): never {
    const reason = codeOf(cause) === "ENOENT" ? `${dirname(folder)} does not exist` : messageOf(cause);
    throw new LonglineError("internal_error", `The server cannot write to its folder: ${reason}.`, { cause });
  }

  /** A file appears whole or not at all, and is on disk before this resolves. */
  const put: Files["put"] = async (name, content, { signal }) => {
    await mkdir(folder).catch((error: unknown) => {
      if (codeOf(error) !== "EEXIST") throw error;
    });
    if (name === MANIFEST_NAME) await removeUnfinished();
    const unfinished = join(folder, `.${randomUUID()}${UNFINISHED}`);
    try {
      await writeFile(unfinished, content.read(), { flag: "wx", flush: true, signal });
      await rename(unfinished, join(folder, name));
    } finally {
      await rm(unfinished, { force: true });
    }
    await sync(folder);
  };

  /** What couriers that were killed have left. */
  async function removeUnfinished(): Promise<void> {
    for (const name of await readdir(folder)) {
      if (name.startsWith(".") && name.endsWith(UNFINISHED)) await rm(join(folder, name), { force: true });
    }
  }

  async function remove(name: string): Promise<void> {
    await stat(dirname(folder));
    await rm(join(folder, name), { force: true });
  }

  return {
    put: (...args) => put(...args).catch(refuse),
    remove: (name) => remove(name).catch(refuse),
    has: (name) =>
      stat(join(folder, name)).then(
        () => true,
        (error: unknown) => (codeOf(error) === "ENOENT" ? false : refuse(error)),
      ),
  };
}
