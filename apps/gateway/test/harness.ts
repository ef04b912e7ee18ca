import { DEFAULT_CRAWL_OPTIONS, DEFAULT_SCRAPE_OPTIONS, FIRST_TEAM_ID, type Job, parseSettings } from "@longline/core";
import type { Assets, Jobs, Uploads, Webhooks } from "@longline/pipeline";
import { Registry } from "prom-client";
import { vi } from "vitest";
import { createApp } from "../src/app.ts";
import type { Deps } from "../src/deps.ts";
import { createAuthenticator } from "../src/http/auth.ts";
import { createLargeBodyReader } from "../src/input/json-body.ts";
import { createUploadBudget } from "../src/input/upload.ts";

export const JOB_ID = "7c9e6679-7425-40de-944b-e07fc1f90ae7";
export const PAGE_URL = "http://site.test/docs";

export const DOCUMENT = {
  markdown: "# Docs",
  metadata: {
    scrapeId: JOB_ID,
    sourceURL: PAGE_URL,
    url: PAGE_URL,
    statusCode: 200,
    contentType: "text/html",
    proxyUsed: "basic",
    proxyMode: "standard",
    proxyEscalated: false,
    creditsUsed: 1,
    renderedWith: "http",
    elapsedMs: 3,
    quality: "ok",
  },
} as const;

export function aJob(fields: Partial<Job> = {}): Job {
  return {
    id: JOB_ID,
    teamId: FIRST_TEAM_ID,
    kind: "crawl",
    dialect: "firecrawl-v2",
    spec: { url: PAGE_URL, scrape: DEFAULT_SCRAPE_OPTIONS, crawl: DEFAULT_CRAWL_OPTIONS, maxConcurrency: null },
    status: "running",
    failure: null,
    documents: 0,
    errors: 0,
    outcomes: {},
    fetchedBytes: 0,
    cacheHits: 0,
    browserMs: 0,
    creditsUsed: 0,
    openPages: 0,
    knownPages: 0,
    retryingPages: 0,
    openCopies: 0,
    nextSequence: 0,
    createdAt: new Date(0),
    startedAt: null,
    endedAt: null,
    ...fields,
  };
}

/** The gateway's app over a cluster that only records what it is asked. */
export function createHarness(environment: Record<string, string> = {}) {
  const jobs = {
    scrape: vi.fn<Jobs["scrape"]>(async () => DOCUMENT),
    map: vi.fn<Jobs["map"]>(async () => ({
      id: JOB_ID,
      links: [{ url: PAGE_URL, title: "Docs" }],
      warning: undefined,
    })),
    startBatch: vi.fn<Jobs["startBatch"]>(async () => JOB_ID),
    startCrawl: vi.fn<Jobs["startCrawl"]>(async () => JOB_ID),
    find: vi.fn<Jobs["find"]>(async () => aJob()),
    markForErasure: vi.fn<Jobs["markForErasure"]>(async () => {}),
    expiryOf: () => new Date(86_400_000),
    documents: vi.fn<Jobs["documents"]>(async (job, { skip, limit }) =>
      Array.from({ length: Math.min(limit, job.documents - skip) }, (_, index) => `{"n": ${skip + index}}`),
    ),
    select: vi.fn<Jobs["select"]>(),
    failures: vi.fn<Jobs["failures"]>(async function* () {}),
    cancel: vi.fn<Jobs["cancel"]>(async () => {}),
    waiting: vi.fn<Jobs["waiting"]>(async () => undefined),
    activeCrawls: vi.fn<Jobs["activeCrawls"]>(async () => []),
  };
  const uploads = { parse: vi.fn<Uploads["parse"]>(async () => DOCUMENT), close: async () => {} };
  const assets = { read: vi.fn<Assets["read"]>() };
  // Only refused input is tested here. The rest needs Postgres.
  const webhooks = {} as Webhooks;
  const lines: Record<string, unknown>[] = [];
  const logAt = (level: string) => (fields: object) => lines.push({ level, ...fields });
  const log = { debug: logAt("debug"), info: logAt("info"), error: logAt("error") } as unknown as Deps["log"];
  const registry = new Registry();
  const answerOps = async (path: string) => new Response(path);
  const settings = parseSettings(environment, { runsFetcher: false });
  const { app, routes } = createApp({
    settings,
    authenticate: createAuthenticator(settings, async () => undefined),
    limitRate: async () => undefined,
    log,
    registry,
    answerOps,
    health: { assertTakesWork: async () => {} },
    jobs,
    assets,
    uploads,
    webhooks,
    destinations: { statusOf: async () => undefined },
    uploadBudget: createUploadBudget(),
    readLargeBody: createLargeBodyReader(),
  });

  /** A string, bytes or a form is sent as it is, and any other body as JSON. */
  async function send(method: string, path: string, body?: unknown, headers: Record<string, string> = {}) {
    const isRaw = typeof body === "string" || body instanceof Uint8Array || body instanceof FormData;
    const response = await app.request(path, { method, headers, body: isRaw ? body : JSON.stringify(body) });
    const text = await response.text();
    const isJson = text !== "" && response.headers.get("content-type")?.includes("json");
    return { status: response.status, headers: response.headers, text, body: isJson ? JSON.parse(text) : undefined };
  }

  return {
    app,
    routes,
    jobs,
    assets,
    uploads,
    lines,
    registry,
    send,
    get: (path: string, headers?: Record<string, string>) => send("GET", path, undefined, headers),
    /** Posts `options` beside a valid `url`. */
    submit: (path: string, options: object = {}, headers?: Record<string, string>) =>
      send("POST", path, { url: PAGE_URL, ...options }, headers),
  };
}
