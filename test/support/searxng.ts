import { once } from "node:events";
import { createServer, type IncomingHttpHeaders, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";

/** A result as an engine gives it: `url`, `title`, `content`, `publishedDate`, `img_src`, `resolution` and so on. */
type SearxngRow = Record<string, unknown>;

interface SearxngRequest {
  query: string;
  /** `general`, `news` or `images`. */
  category: string;
  pageno: number;
  timeRange: string | null;
  language: string | null;
  path: string;
  headers: IncomingHttpHeaders;
}

/** One page of rows, the same with engines that failed, any other HTTP answer, or none. */
type SearxngReply =
  | SearxngRow[]
  | { results: unknown[]; unresponsive?: [engine: string, reason: string][] }
  | { status: number; body?: string; headers?: Record<string, string> }
  | "hang";

type SearxngScript = (request: SearxngRequest) => SearxngReply | Promise<SearxngReply>;
type Rows = SearxngRow[] | Partial<Record<string, SearxngRow[]>>;

const JSON_TYPE = { "content-type": "application/json" };

export const SEARXNG_ERRORS = {
  jsonDisabled: { status: 403, body: "<!doctype html>\n<title>403 Forbidden</title>\n<h1>Forbidden</h1>" },
  limited: { status: 429, body: "Too Many Requests" },
  crashed: { status: 500, body: '{"error": "search error"}', headers: JSON_TYPE },
  enginesDown: {
    results: [],
    unresponsive: [
      ["duckduckgo", "CAPTCHA"],
      ["brave", "Suspended: too many requests"],
    ],
  },
} satisfies Record<string, SearxngReply>;

/** Pages through one list whatever the category, or through a list for each of `general`, `news` and `images`. */
export function paged(rows: Rows, pageSize = 10): SearxngScript {
  return ({ category, pageno }) =>
    (Array.isArray(rows) ? rows : (rows[category] ?? [])).slice((pageno - 1) * pageSize, pageno * pageSize);
}

/** A server that speaks SearXNG's JSON API. Like many engines, it ignores `site:` and the time range. */
export async function startSearxng(initially: Rows | SearxngScript = []) {
  const requests: SearxngRequest[] = [];
  const scriptOf = (given: Rows | SearxngScript) => (typeof given === "function" ? given : paged(given));
  let script = scriptOf(initially);

  const server = createServer(async ({ url = "/", headers }, response) => {
    const { pathname, searchParams } = new URL(url, "http://searxng");
    const request = {
      query: searchParams.get("q") ?? "",
      category: searchParams.get("categories") ?? "general",
      pageno: Number(searchParams.get("pageno") ?? 1),
      timeRange: searchParams.get("time_range"),
      language: searchParams.get("language"),
      path: pathname,
      headers,
    };
    requests.push(request);
    respond(response, request, refusalOf(request, searchParams.get("format")) ?? (await script(request)));
  });
  // Longer than any test, so a client never races the server for an idle connection.
  server.keepAliveTimeout = 600_000;
  await once(server.listen(0, "127.0.0.1"), "listening");

  return {
    /** For LONGLINE_SEARXNG_URL. */
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    requests,
    /** Replaces the script, and forgets the requests so far. */
    answer(next: Rows | SearxngScript): void {
      script = scriptOf(next);
      requests.length = 0;
    },
    async close(): Promise<void> {
      if (!server.listening) return;
      const closed = once(server.close(), "close");
      server.closeAllConnections();
      await closed;
    },
  };
}

function refusalOf(request: SearxngRequest, format: string | null): SearxngReply | undefined {
  const bad = (error: string) => ({ status: 400, body: JSON.stringify({ error }), headers: JSON_TYPE });
  const invalid = (name: string, value: unknown) => bad(`Invalid value "${value}" for parameter ${name}`);
  const { path, query, pageno, timeRange, language } = request;
  if (!path.endsWith("/search")) return { status: 404, body: "<!DOCTYPE html><h1>Page not found</h1>" };
  if (format !== "json") return { status: 200, body: "<!DOCTYPE html><title>SearXNG</title>" };
  if (!query) return bad("No query");
  if (!Number.isInteger(pageno) || pageno < 1) return invalid("pageno", pageno);
  if (timeRange && !/^(day|week|month|year)$/.test(timeRange)) return invalid("time_range", timeRange);
  if (language && !/^(auto|[a-z]{2,3}(-[a-zA-Z]{2})?)$/.test(language)) return invalid("language", language);
  if (/(^|\s)!!/.test(query)) return { status: 302, headers: { location: "/elsewhere" } };
  return undefined;
}

function respond(response: ServerResponse, request: SearxngRequest, reply: SearxngReply): void {
  if (reply === "hang") return;
  if ("status" in reply) {
    response.writeHead(reply.status, { "content-type": "text/html; charset=utf-8", ...reply.headers }).end(reply.body);
    return;
  }
  const { results, unresponsive = [] } = Array.isArray(reply) ? { results: reply } : reply;
  const body = {
    query: request.query,
    number_of_results: 0,
    results: results.map((row, index) => completed(row, index + 1, request.category)),
    answers: [],
    corrections: [],
    infoboxes: [],
    suggestions: [],
    unresponsive_engines: unresponsive,
  };
  response.writeHead(200, JSON_TYPE).end(JSON.stringify(body));
}

/** Adds what SearXNG adds to an engine's row. Anything but an object is sent as it is. */
function completed(row: unknown, position: number, category: string): unknown {
  if (typeof row !== "object" || row === null) return row;
  const template = category === "images" ? "images.html" : "default.html";
  const blanks = { title: "", content: "", img_src: "", thumbnail: "", publishedDate: null };
  const ranking = { engine: "local", engines: ["local"], positions: [position], score: 1 / position };
  return { ...blanks, ...ranking, template, category, ...row };
}
