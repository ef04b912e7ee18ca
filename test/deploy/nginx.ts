import { chmod, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { runServer } from "../scaling/servers.ts";
import { freshHost } from "../support/site.ts";
import { read, unpackDebian } from "../support/tools.ts";

const PORT = 18_080;

/** Debian's nginx with the shipped configuration, changed only in its addresses. */
export async function startNginx(gateways: string[]) {
  // In Debian 12, nginx-light is a name for the binary in the nginx package.
  const file = join(await unpackDebian("nginx-light", "nginx"), "usr/sbin/nginx");
  const host = freshHost();
  const cwd = await mkdtemp(join(tmpdir(), "longline-nginx-"));
  await chmod(cwd, 0o755);
  const addresses = [...gateways];
  const shipped = read("infra/nginx/longline.conf")
    .replace(/server 127\.0\.0\.1:\d+/g, () => `server ${addresses.shift()}`)
    .replace("listen 8080", `listen ${host}:${PORT}`);
  const folders = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((name) => `${name}_temp_path ${name};`);
  const main = "daemon off; master_process off; pid nginx.pid; error_log stderr; events {}";
  await writeFile(join(cwd, "nginx.conf"), `${main}\nhttp { access_log off; ${folders.join(" ")}\n${shipped}}`);
  const kill = await runServer(file, ["-p", cwd, "-c", "nginx.conf", "-e", "stderr"], { cwd }, host, PORT);
  return { url: `http://${host}:${PORT}`, close: () => kill().then(() => rm(cwd, { recursive: true })) };
}
