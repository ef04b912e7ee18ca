import { hash } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import { createRequire, stripTypeScriptTypes } from "node:module";
import { extname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { LonglineError } from "@longline/core";
import type { GatewayContext } from "../http/context.ts";
import { createRoutes, describe, type Routes } from "../http/routing.ts";
import { VIEW } from "./view-data.ts";

const FOLDER = fileURLToPath(new URL("../../../console/src/", import.meta.url));
const PREFIX = "/console/files/";
const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".js": "text/javascript",
  ".ts": "text/javascript",
};
const POLICY = [
  "default-src 'none'",
  ...["script-src", "style-src", "img-src", "connect-src"].map((directive) => `${directive} 'self'`),
  ...["base-uri", "form-action", "frame-ancestors", "trusted-types"].map((directive) => `${directive} 'none'`),
  "require-trusted-types-for 'script'",
];
const HEADERS = {
  "content-security-policy": POLICY.join("; "),
  "x-content-type-options": "nosniff",
  "referrer-policy": "no-referrer",
  "cache-control": "no-cache",
};

/** Every file by its name in a URL. A request only ever picks from these, so it cannot name a path. */
async function readFiles() {
  const names = (await readdir(FOLDER, { recursive: true })).filter((name) => !name.endsWith(".d.ts"));
  const paths = new Map(names.map((name) => [name.replaceAll(sep, "/"), join(FOLDER, name)]));
  paths.set("marked.js", createRequire(FOLDER).resolve("marked"));

  const files = new Map<string, { text: string; type: string; etag: string }>();
  for (const [name, path] of paths) {
    const type = TYPES[extname(name)];
    if (!type) continue;
    const source = await readFile(path, "utf8");
    const text = name.endsWith(".ts") ? stripTypeScriptTypes(source) : source;
    files.set(name, { text, type: `${type}; charset=utf-8`, etag: `"${hash("sha256", text, "base64url")}"` });
  }
  return files;
}

/** The console's page and code. They hold no data, so they need no key. */
export function consoleFileRoutes(): Routes {
  let files: ReturnType<typeof readFiles> | undefined;

  async function serve(c: GatewayContext, name: string): Promise<Response> {
    files ??= readFiles().catch((error: unknown) => {
      files = undefined;
      throw error;
    });
    const file = (await files).get(name);
    if (!file) throw new LonglineError("not_found", "The console has no such file.");
    const headers = { ...HEADERS, etag: file.etag };
    // A proxy that compresses makes the tag weak.
    if (c.req.header("if-none-match")?.includes(file.etag)) return c.body(null, 304, headers);
    return c.body(file.text, 200, { ...headers, "content-type": file.type });
  }

  return createRoutes()
    .get("/", describe({ ...VIEW, summary: "Show the console", access: "public" }), (c) => serve(c, "index.html"))
    .get(`${PREFIX}*`, describe({ ...VIEW, summary: "Serve the console's code", access: "public" }), (c) =>
      serve(c, c.req.path.slice(PREFIX.length)),
    );
}
