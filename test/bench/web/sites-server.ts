// HTTPS sites, each on a loopback address of its own, and their name server. They share the cores with what is measured,
// so every answer is made beforehand, and they speak just enough HTTP.
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { type SecureContext, TLSSocket } from "node:tls";
import { promisify } from "node:util";
import { gunzipSync, gzip } from "node:zlib";
import { startNameServer } from "../../support/name-server.ts";
import { createAuthority } from "./certificates.ts";
import { newsPage } from "./news-page.ts";
import type { Conditions, SitesOptions, SitesReady } from "./sites.ts";

// A certificate for each site would take a minute to make, and one for all would be unlike any real one.
const NAMES_PER_CERTIFICATE = 20;
const NOT_FOUND = Buffer.from("HTTP/1.1 404 Not Found\r\ncontent-length: 0\r\n\r\n");

const { count, latencyMs, pagesFolder, folder }: SitesOptions & { folder: string } = JSON.parse(process.argv[2] ?? "");
const authority = createAuthority(folder);
const ownPages = pagesFolder ? readPages(pagesFolder) : [];
const addressByName = new Map<string, string>();
let conditions = { delayMs: 0, idleMs: 0, silent: new Set<string>() };

function readPages(from: string): Buffer[] {
  const names = readdirSync(from).filter((name) => /\.html(\.gz)?$/.test(name));
  if (names.length === 0) throw new Error(`${from} has no .html or .html.gz file.`);
  const read = (name: string) => readFileSync(join(from, name));
  return names.sort().map((name) => (name.endsWith(".gz") ? gunzipSync(read(name)) : read(name)));
}

async function answerOf(name: string, index: number): Promise<Buffer> {
  // No two sites have the same bytes, or Longline would store them once.
  const own = ownPages[index % ownPages.length];
  const body = await promisify(gzip)(own ? Buffer.concat([own, Buffer.from(`<p>${name}</p>`)]) : newsPage(name, index));
  const head = [
    "HTTP/1.1 200 OK",
    `date: ${new Date().toUTCString()}`,
    "content-type: text/html; charset=utf-8",
    "content-encoding: gzip",
    `content-length: ${body.length}`,
    "vary: accept-encoding",
    "strict-transport-security: max-age=31536000",
    "x-content-type-options: nosniff",
  ];
  return Buffer.concat([Buffer.from(`${head.join("\r\n")}\r\n\r\n`), body]);
}

/** Gives the URL of the site's page. */
async function startSite(name: string, index: number, secureContext: SecureContext): Promise<string> {
  const address = `127.10.${Math.floor(index / 250)}.${1 + (index % 250)}`;
  addressByName.set(name, address);
  const answer = await answerOf(name, index);
  const server = createServer({ noDelay: true }, (plain) => {
    const socket = new TLSSocket(plain, { isServer: true, secureContext, ALPNProtocols: ["http/1.1"] });
    socket.on("error", () => {}).setTimeout(conditions.idleMs, () => socket.destroy());
    socket.on("data", (request: Buffer) => {
      const reply = request.toString("latin1", 0, 11) === "GET /story " ? answer : NOT_FOUND;
      setTimeout(() => socket.write(reply), latencyMs);
    });
  });
  await once(server.listen(0, address), "listening");
  return `https://${name}:${(server.address() as AddressInfo).port}/story`;
}

const urls: string[] = [];
while (urls.length < count) {
  const first = urls.length;
  const length = Math.min(NAMES_PER_CERTIFICATE, count - first);
  const names = Array.from({ length }, (_, index) => `www.news-${first + index}.test`);
  const context = authority.contextFor(names);
  urls.push(...(await Promise.all(names.map((name, index) => startSite(name, first + index, context)))));
}
const untrustedUrl = await startSite("www.untrusted.test", count, authority.contextFor(["www.other.test"]));

const nameServer = await startNameServer((name) => {
  if (conditions.silent.has(name)) return { failure: "silence" };
  const address = addressByName.get(name);
  return address ? { addresses: [address], delayMs: conditions.delayMs } : undefined;
});

process.on("message", ({ silent, ...rest }: Conditions) => {
  conditions = { ...rest, silent: new Set(silent) };
  process.send?.("set");
});
process.on("disconnect", () => process.exit());
process.send?.({
  urls,
  untrustedUrl,
  nameServer: nameServer.address,
  rootPath: authority.rootPath,
} satisfies SitesReady);
