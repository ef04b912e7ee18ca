import { writeFile } from "node:fs/promises";
import { userInfo } from "node:os";
import { join } from "node:path";
import { CommandError } from "../errors.ts";
import { unpackDebianPackages } from "./debian.ts";

/**
 * initdb refuses a user id that has no name, which is usual in a container.
 * Gives the environment that lends it one, using files in `scratch`; an empty one if there is no need.
 */
export async function lendUserName(scratch: string): Promise<Record<string, string>> {
  if (hasName()) return {};
  const [uid, gid] = [process.getuid?.(), process.getgid?.()];
  await unpackDebianPackages(["libnss-wrapper"], scratch).catch((cause: unknown) => {
    const advice = "Run Longline as a user that /etc/passwd lists, or set DATABASE_URL.";
    throw new CommandError(`The embedded Postgres needs a name for user id ${uid}. ${advice}`, { cause });
  });
  await writeFile(join(scratch, "passwd"), `longline:x:${uid}:${gid}::/:/bin/false\n`);
  await writeFile(join(scratch, "group"), `longline:x:${gid}:\n`);
  return {
    LD_PRELOAD: join(scratch, "libraries/libnss_wrapper.so"),
    NSS_WRAPPER_PASSWD: join(scratch, "passwd"),
    NSS_WRAPPER_GROUP: join(scratch, "group"),
  };
}

function hasName(): boolean {
  try {
    return userInfo().username !== "";
  } catch {
    return false;
  }
}
