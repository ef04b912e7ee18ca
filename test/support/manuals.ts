import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { extname, join } from "node:path";
import { file, type Site, startSite } from "./site.ts";
import { unpackDebian } from "./tools.ts";

/** Debian packages that hold a real documentation site, and where each keeps it under `usr/share/doc`. */
const MANUALS = {
  "postgresql-doc-15": "postgresql-doc-15/html",
  "python3.11-doc": "python3.11/html",
};

type ManualName = keyof typeof MANUALS;
export const MANUAL_NAMES = Object.keys(MANUALS) as ManualName[];

const CONTENT_TYPES: Record<string, string> = {
  ".html": "text/html",
  ".css": "text/css",
  ".js": "text/javascript",
  ".txt": "text/plain",
  ".py": "text/plain",
  ".svg": "image/svg+xml",
  ".png": "image/png",
};

/** The folder of a manual's HTML: under `docFolder` (such as /usr/share/doc), or else downloaded once with apt. */
export async function findManual(name: ManualName, docFolder?: string): Promise<string> {
  const folder = join(docFolder ?? join(await unpackDebian(name), "usr/share/doc"), MANUALS[name]);
  if (!existsSync(join(folder, "index.html"))) throw new Error(`${name} is not in ${folder}.`);
  return folder;
}

/** Serves a folder as a static web server would. */
export function serveFolder(folder: string): Promise<Site> {
  return startSite(async ({ path }) => {
    const name = new URL(path, "http://site").pathname.replace(/\/$/, "/index.html");
    const body = await readFile(join(folder, name)).catch(() => undefined);
    return body && file(CONTENT_TYPES[extname(name)] ?? "application/octet-stream", body);
  });
}
