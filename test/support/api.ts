import { request as send } from "undici";
import { until } from "./wait.ts";

export interface ApiDocument {
  markdown?: string;
  html?: string;
  rawHtml?: string;
  links?: string[];
  warning?: string;
  metadata: { sourceURL: string; url: string; statusCode: number; title?: string; [name: string]: unknown };
}

export interface StatusPage {
  success: boolean;
  status: "scraping" | "completed" | "failed" | "cancelled";
  total: number;
  completed: number;
  expiresAt: string;
  data: ApiDocument[];
  next?: string;
  error?: string;
}

interface JobErrors {
  errors: { id: string; timestamp: string; url: string; code?: string; error: string }[];
  robotsBlocked: string[];
}

export interface JobResult extends JobErrors, Pick<StatusPage, "status" | "total" | "completed"> {
  documents: ApiDocument[];
  /** The path and query of each document's final URL, sorted. */
  paths: string[];
}

export type Api = ReturnType<typeof createApi>;
export type Job = ReturnType<Api["job"]>;
type Json = Record<string, unknown>;
type HeaderMap = Record<string, string>;

export function pathOf(url: string): string {
  const { pathname, search } = new URL(url);
  return pathname + search;
}

/** A plain HTTP client for a gateway. Paths are relative to `baseUrl`; absolute URLs are used as they are. */
export function createApi(baseUrl: string, apiKey?: string) {
  async function request<Body = Json>(method: string, path: string, body?: unknown, headers: HeaderMap = {}) {
    // Not `fetch`, which costs about as much CPU as the gateway's answer does.
    const response = await send(new URL(path, baseUrl), {
      method,
      headers: {
        ...(body !== undefined && { "content-type": "application/json" }),
        ...(apiKey && { authorization: `Bearer ${apiKey}` }),
        ...headers,
      },
      body: body === undefined ? null : JSON.stringify(body),
    });
    const text = await response.body.text();
    const answered = new Headers(Object.entries(response.headers).map(([name, value]) => [name, String(value)]));
    const isJson = answered.get("content-type")?.includes("application/json");
    return { status: response.statusCode, headers: answered, text, body: (isJson ? JSON.parse(text) : {}) as Body };
  }

  /** For calls that a test expects to work: anything but a 200 throws, with the answer. */
  async function ok<Body>(method: string, path: string, body?: unknown): Promise<Body> {
    const response = await request<Body>(method, path, body);
    if (response.status !== 200) throw new Error(`${method} ${path} answered ${response.status}: ${response.text}`);
    return response.body;
  }

  /** A handle on the job whose status is at `path`. */
  function job(path: string) {
    const status = (query = "") => ok<StatusPage>("GET", path + query);
    const errors = () => ok<JobErrors>("GET", `${path}/errors`);

    async function waitFor(condition: (page: StatusPage) => boolean, timeoutMs?: number): Promise<StatusPage> {
      let last: StatusPage | undefined;
      const probe = async () => {
        last = await status("?limit=1");
        return condition(last) && last;
      };
      return until(() => `${path}, which is ${last?.status} at ${last?.completed}/${last?.total}`, probe, timeoutMs);
    }

    /** Every document stored now, read by following `next`. */
    async function documents(): Promise<ApiDocument[]> {
      const all: ApiDocument[] = [];
      for (let next: string | undefined = path; next; ) {
        const page: StatusPage = await ok("GET", next);
        all.push(...page.data);
        next = page.next;
      }
      return all;
    }

    /** Waits for the job to end, then reads everything it left. */
    async function result(timeoutMs?: number): Promise<JobResult> {
      const { status, total, completed } = await waitFor((page) => page.status !== "scraping", timeoutMs);
      const [stored, listed] = await Promise.all([documents(), errors()]);
      const paths = stored.map((document) => pathOf(document.metadata.url)).sort();
      return { status, total, completed, documents: stored, paths, ...listed };
    }

    const id = path.slice(path.lastIndexOf("/") + 1);
    return { id, path, status, errors, waitFor, documents, result, cancel: () => request("DELETE", path) };
  }

  async function start(route: string, body: Json) {
    const { id } = await ok<{ id: string }>("POST", route, body);
    return job(`${route}/${id}`);
  }
  const startCrawl = (url: string, options: Json = {}) => start("/v2/crawl", { url, ...options });
  const startBatch = (urls: string[], options: Json = {}) => start("/v2/batch/scrape", { urls, ...options });

  return {
    request,
    get: <Body = Json>(path: string, headers?: HeaderMap) => request<Body>("GET", path, undefined, headers),
    post: <Body = Json>(path: string, body: unknown, headers?: HeaderMap) => request<Body>("POST", path, body, headers),
    job,
    start,
    startCrawl,
    startBatch,
    crawl: async (url: string, options?: Json) => (await startCrawl(url, options)).result(),
    batch: async (urls: string[], options?: Json) => (await startBatch(urls, options)).result(),
    scrape: async (url: string, options: Json = {}) =>
      (await ok<{ data: ApiDocument }>("POST", "/v2/scrape", { url, ...options })).data,
    map: (url: string, options: Json = {}) =>
      ok<{ id: string; links: { url: string; title?: string }[] }>("POST", "/v2/map", { url, ...options }),
  };
}
