import { spawn } from "node:child_process";
import { randomInt } from "node:crypto";
import { once } from "node:events";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { BUCKET_KEYS } from "../support/bucket.ts";
import { freshHost } from "../support/site.ts";
import { until } from "../support/wait.ts";

/** Keys that may read the bucket, and not write to it. */
export const READER_KEYS = { accessKeyId: "READER", secretAccessKey: "another-secret" };

const identityOf = ({ accessKeyId, secretAccessKey }: typeof BUCKET_KEYS, actions: string[]) => ({
  name: accessKeyId,
  credentials: [{ accessKey: accessKeyId, secretKey: secretAccessKey }],
  actions,
});

/** SeaweedFS, an S3 server that checks signatures, on a loopback address of its own and with one bucket, `lake`. */
export async function startSeaweed() {
  const [host, folder] = [freshHost(), await mkdtemp(join(tmpdir(), "longline-weed-"))];
  const identities = [identityOf(BUCKET_KEYS, ["Read", "List", "Write"]), identityOf(READER_KEYS, ["Read", "List"])];
  await writeFile(join(folder, "s3.json"), JSON.stringify({ identities }));
  // Each also takes the port 10,000 above it, and all are below the range that the kernel gives out.
  const first = randomInt(15_000, 22_000);
  const ports = { master: first, volume: first + 1, filer: first + 2, s3: first + 3 };
  const flags = {
    ...{ dir: folder, ip: host, "ip.bind": host, "master.telemetry": false, "master.volumeSizeLimitMB": 64 },
    ...{ "volume.max": 16, "volume.minFreeSpace": 0, "filer.localSocket": join(folder, "filer.sock") },
    ...{
      s3: true,
      "s3.config": join(folder, "s3.json"),
      "s3.port.iceberg": 0,
      "s3.localSocket": join(folder, "s3.sock"),
    },
    ...Object.fromEntries(Object.entries(ports).map(([server, port]) => [`${server}.port`, port])),
  };
  const args = ["server", ...Object.entries(flags).map(([name, value]) => `-${name}=${value}`)];
  const child = spawn("weed", [`-logdir=${folder}`, ...args], {
    cwd: folder,
    stdio: "ignore",
    env: { PATH: process.env.PATH },
  });
  await once(child, "spawn").catch((cause: unknown) => {
    throw new Error("This test needs SeaweedFS's weed on the PATH. .ci/install-tools installs it.", { cause });
  });
  const exited = once(child, "exit");
  async function close(): Promise<void> {
    child.kill("SIGKILL");
    await exited;
    await rm(folder, { recursive: true, force: true });
  }

  // The filer has the objects under their plain names, so reading them there does not rest on the code under test.
  const atFiler = (path: string, init?: RequestInit) =>
    fetch(`http://${host}:${ports.filer}/buckets/lake/${path.split("/").map(encodeURIComponent).join("/")}`, init);
  const endpoint = `http://${host}:${ports.s3}`;
  const isUp = async () => (await fetch(endpoint)).status === 403 && (await atFiler("", { method: "POST" })).ok;
  await until("SeaweedFS to start", () => isUp().catch(() => false), 120_000).catch(async (error: unknown) => {
    await close();
    throw error;
  });

  return {
    endpoint,
    close,
    /** The files right under a prefix, by name. */
    async files(prefix: string): Promise<Map<string, Buffer>> {
      const listing = await atFiler(`${prefix}/`, { headers: { accept: "application/json" } });
      const { Entries } = (await listing.json()) as { Entries: { FullPath: string }[] | null };
      const files = new Map<string, Buffer>();
      for (const { FullPath } of Entries ?? []) {
        const name = FullPath.slice(FullPath.lastIndexOf("/") + 1);
        files.set(name, Buffer.from(await (await atFiler(`${prefix}/${name}`)).arrayBuffer()));
      }
      return files;
    },
  };
}
