import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { LRUCache } from "lru-cache";
import type { GatewayContext } from "../http/context.ts";
import { createRoutes, describe, noSuchRoute, type Routes } from "../http/routing.ts";

const HEADERS = {
  // Swagger UI draws its icons with data: URLs.
  "content-security-policy":
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; connect-src 'self'; " +
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  "x-content-type-options": "nosniff",
  "referrer-policy": "no-referrer",
  "cache-control": "max-age=3600",
};

const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Longline API</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/docs/swagger-ui.css">
<main id="reference"></main>
<noscript>This page needs JavaScript. It shows <a href="/openapi.json">/openapi.json</a>.</noscript>
<script src="/docs/swagger-ui-bundle.js"></script>
<script src="/docs/start.js"></script>
</html>
`;

// Left to itself, Swagger UI sends the document's URL to an online validator.
const START =
  'SwaggerUIBundle({ url: "/openapi.json", dom_id: "#reference", validatorUrl: null, deepLinking: true });\n';

// Held at 5.17: newer releases bring @scarf/scarf, which reports each npm install and which a package cannot turn off.
const fromSwagger = (name: string) =>
  readFile(createRequire(import.meta.url).resolve(`swagger-ui-dist/${name}`), "utf8");

const FILES = new Map<string, { type: string; read(name: string): string | Promise<string> }>([
  ["start.js", { type: "text/javascript", read: () => START }],
  ["swagger-ui-bundle.js", { type: "text/javascript", read: fromSwagger }],
  ["swagger-ui.css", { type: "text/css", read: fromSwagger }],
]);

// Each file is read when it is first asked for.
const loaded = new LRUCache<string, Uint8Array<ArrayBuffer>>({
  max: FILES.size,
  fetchMethod: async (name) => new TextEncoder().encode(await FILES.get(name)?.read(name)),
});

async function serveFile(c: GatewayContext): Promise<Response> {
  const name = c.req.param("file") ?? "";
  const file = FILES.get(name);
  if (!file) throw noSuchRoute(c.req.path);
  const bytes = await loaded.forceFetch(name);
  return c.body(bytes, 200, { ...HEADERS, "content-type": `${file.type}; charset=utf-8` });
}

export function referencePageRoutes(): Routes {
  return createRoutes()
    .get("/docs", describe({ summary: "Show the API reference", access: "public", unlisted: true }), (c) =>
      c.html(PAGE, 200, HEADERS),
    )
    .get(
      "/docs/:file",
      describe({ summary: "Serve the API reference's code", access: "public", unlisted: true }),
      serveFile,
    );
}
