import { randomInt } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, type IncomingHttpHeaders, type ServerResponse } from "node:http";
import { createServer as createTlsServer } from "node:https";
import type { AddressInfo } from "node:net";

/** One request that a site received. */
export interface Visit {
  method: string;
  /** The path with its query. */
  path: string;
  headers: IncomingHttpHeaders;
  atMs: number;
  /** 1 the first time this path is asked for, then 2, and so on. */
  nth: number;
}

export interface Reply {
  status?: number;
  headers?: Record<string, string | string[]>;
  body?: string | Uint8Array;
}

/** A string is an HTML page, and `undefined` a 404. A handler may instead write to `response` itself. */
export type Answer = string | Reply | undefined;
export type Handler = (visit: Visit, response: ServerResponse) => Answer | Promise<Answer>;
export type Route = Answer | Handler;
/** A map is keyed by path, with or without the query; the key `*` catches the rest. */
export type Routes = Record<string, Route> | Handler;

export type Site = Awaited<ReturnType<typeof startSite>>;

const openSites = new Set<{ close(): Promise<void> }>();
const usedHosts = new Set<string>();

/** An IP address is its own domain, so sites on different addresses share no rate limit and no robots.txt. */
export function freshHost(): string {
  const host = `127.${randomInt(1, 255)}.${randomInt(1, 255)}.${randomInt(1, 255)}`;
  if (usedHosts.has(host)) return freshHost();
  usedHosts.add(host);
  return host;
}

/** Serves `routes` on a loopback address of its own. A map may gain routes after the site has started. */
export async function startSite(routes: Routes, { host = freshHost(), https = false } = {}) {
  const visits: Visit[] = [];
  const counts = new Map<string, number>();
  let active = 0;
  let peak = 0;

  const server = https ? createTlsServer(selfSigned()) : createServer();
  server.on("request", async (request, response) => {
    const path = request.url ?? "/";
    const nth = (counts.get(path) ?? 0) + 1;
    const visit = { method: request.method ?? "GET", path, headers: request.headers, atMs: Date.now(), nth };
    counts.set(path, nth);
    visits.push(visit);
    active += 1;
    peak = Math.max(peak, active);
    response.once("close", () => {
      active -= 1;
    });
    const route = typeof routes === "function" ? routes : findRoute(routes, path);
    send(response, await answer(route, visit, response));
  });
  // Longer than any test, so a client never races the server for an idle connection.
  server.keepAliveTimeout = 120_000;
  await once(server.listen(0, host), "listening");

  const { port } = server.address() as AddressInfo;
  const origin = `${https ? "https" : "http"}://${host}:${port}`;
  const site = {
    host,
    port,
    origin,
    url: (path = "/") => origin + path,
    visits,
    /** The requests for pages, in order: everything but robots.txt and sitemaps. */
    pageVisits: () => visits.filter(isPageVisit),
    pagePaths: () => visits.filter(isPageVisit).map((visit) => visit.path),
    hits: (path: string) => counts.get(path) ?? 0,
    peakConcurrency: () => peak,
    async close() {
      if (!openSites.delete(site)) return;
      const closed = once(server.close(), "close");
      server.closeAllConnections();
      await closed;
    },
  };
  openSites.add(site);
  return site;
}

export async function closeSites(): Promise<void> {
  await Promise.all([...openSites].map((site) => site.close()));
}

/** A URL that refuses connections: a site that has closed. */
export async function refusingUrl(path = "/"): Promise<string> {
  const site = await startSite({});
  await site.close();
  return site.url(path);
}

function selfSigned() {
  const read = (name: string) => readFileSync(new URL(`../../packages/net/src/http/fixtures/${name}`, import.meta.url));
  return { key: read("key.pem"), cert: read("cert.pem") };
}

function isPageVisit({ path }: Visit): boolean {
  return path !== "/robots.txt" && !/sitemap|\.xml(\.gz)?$/.test(path);
}

function findRoute(routes: Record<string, Route>, path: string): Route {
  return routes[path] ?? routes[path.replace(/\?.*/, "")] ?? routes["*"];
}

function answer(route: Route, visit: Visit, response: ServerResponse): Answer | Promise<Answer> {
  return typeof route === "function" ? route(visit, response) : route;
}

function send(response: ServerResponse, found: Answer): void {
  if (response.headersSent || response.destroyed) return;
  const reply = typeof found === "string" ? { body: found } : (found ?? status(404));
  response.writeHead(reply.status ?? 200, { "content-type": "text/html; charset=utf-8", ...reply.headers });
  response.end(reply.body);
}

/** An HTML page with a title, a sentence and the given links. */
export function page(title: string, links: string[] = []): string {
  const items = links.map((href) => `<li><a href="${href.replaceAll("&", "&amp;")}">link</a></li>`).join("");
  const main = `<h1>${title}</h1><p>This is the page called ${title}.</p><ul>${items}</ul>`;
  return `<!doctype html><html lang="en"><head><title>${title}</title></head><body><main>${main}</main></body></html>`;
}

/** Routes from a link graph, `{ "/": ["/a"], "/a": [] }`. Each page is titled with its path. */
export function linked(graph: Record<string, string[]>): Record<string, Route> {
  return Object.fromEntries(Object.entries(graph).map(([path, links]) => [path, page(path, links)]));
}

/** Answers any page request with a page that has no links; there is no robots.txt and no sitemap. */
export const anyPage = (visit: Visit): Answer => (isPageVisit(visit) ? page(visit.path) : undefined);

/** `numbered(3)` is `/p/0`, `/p/1` and `/p/2`. */
export function numbered(count: number, prefix = "/p/"): string[] {
  return Array.from({ length: count }, (_, index) => `${prefix}${index}`);
}

export function redirect(location: string, code = 302): Reply {
  return { status: code, headers: { location } };
}

export function status(code: number, headers: Reply["headers"] = {}): Reply {
  return { status: code, headers, body: page(`Status ${code}`) };
}

export function file(contentType: string, body: string | Uint8Array): Reply {
  return { headers: { "content-type": contentType }, body };
}

export function robots(...lines: string[]): Reply {
  return file("text/plain", `${lines.join("\n")}\n`);
}

export function sitemapXml(urls: string[], root: "urlset" | "sitemapindex" = "urlset"): string {
  const entry = root === "urlset" ? "url" : "sitemap";
  const entries = urls.map((url) => `<${entry}><loc>${url}</loc></${entry}>`).join("\n");
  const namespace = "http://www.sitemaps.org/schemas/sitemap/0.9";
  return `<?xml version="1.0" encoding="UTF-8"?>\n<${root} xmlns="${namespace}">\n${entries}\n</${root}>`;
}

/** A sitemap. Paths are resolved against the site that serves it. */
export function sitemap(locations: string[], root: "urlset" | "sitemapindex" = "urlset"): Handler {
  return ({ headers }) => {
    const urls = locations.map((location) => new URL(location, `http://${headers.host}`).href);
    return file("application/xml", sitemapXml(urls, root));
  };
}

/** Gives each answer in turn, and then the last one for ever. */
export function inTurn(...routes: Route[]): Handler {
  return (visit, response) => answer(routes[Math.min(visit.nth, routes.length) - 1], visit, response);
}

export function slow(delayMs: number, route: Route): Handler {
  return async (visit, response) => {
    await new Promise((resolve) => setTimeout(resolve, delayMs));
    return answer(route, visit, response);
  };
}

/** Accepts the request and never answers. */
export const hang: Handler = () => new Promise(() => {});

/** Holds answers back until `release()`. `reached` resolves when the first request arrives. */
export function gate() {
  const reached = Promise.withResolvers<void>();
  const released = Promise.withResolvers<void>();
  return {
    reached: reached.promise,
    release: () => released.resolve(),
    hold:
      (route: Route): Handler =>
      async (visit, response) => {
        reached.resolve();
        await released.promise;
        return answer(route, visit, response);
      },
  };
}
