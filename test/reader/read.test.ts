import { hash, randomUUID } from "node:crypto";
import { describe, expect, it } from "vitest";
import { pathOf } from "../support/api.ts";
import { startReceiver } from "../support/receiver.ts";
import { anyPage, hang, linked, numbered, page, redirect, refusingUrl, sitemap, startSite } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { until } from "../support/wait.ts";
import { readerOf } from "./client.ts";

const { api } = await sharedCluster({
  LONGLINE_WEBHOOK_ALLOW_NETWORKS: "127.0.0.0/8",
  LONGLINE_BLOCKED_DOMAINS: "blocked.test",
});
const { read, job, start, run } = readerOf(api);

const TIMESTAMP = expect.stringMatching(/^\d{4}-\d\d-\d\dT[\d:.]+Z$/);
const pathsOf = ({ results }) => results.map(({ url }) => pathOf(url)).sort();

describe.concurrent("reading one URL", () => {
  it("answers with the page, and metadata that the page's own tags cannot spoil", async () => {
    const tags = '<meta name="duration" content="PT4M"><meta name="proxy_mode" content="odd"></head>';
    const site = await startSite({ "/": page("Home").replace("</head>", tags) });
    const { status, body } = await read({ url: site.origin, formats: ["markdown", "html"] });
    expect(status).toBe(200);
    expect(body).toEqual({
      success: true,
      data: {
        url: site.origin,
        markdown: expect.stringContaining("# Home"),
        html: expect.stringContaining("<h1>Home</h1>"),
        metadata: {
          title: "Home",
          description: null,
          statusCode: 200,
          duration: expect.toSatisfy(Number.isInteger),
          cached: false,
          scrapedAt: TIMESTAMP,
          proxyMode: "standard",
          proxyEscalated: false,
          quality: "ok",
          outcome: "ok",
          contentHash: hash("sha256", body.data.markdown),
          fetchedAt: expect.any(String),
        },
      },
    });
  });

  it("gives finalUrl after a redirect", async () => {
    const site = await startSite({ "/old": redirect("/new"), "/new": page("New") });
    const { body } = await read({ url: site.url("/old") });
    expect(body.data).toMatchObject({ url: site.url("/old"), finalUrl: site.url("/new") });
  });

  it("names why a page could not be read", async () => {
    const site = await startSite({ "/slow": hang });
    const errorOf = async (body) => {
      const answer = await read(body);
      return [answer.status, answer.body.error.code, answer.body.error.details];
    };
    expect(await errorOf({ url: site.url("/slow"), timeoutMs: 1_000 })).toEqual([
      504,
      "scrape_timeout",
      { timeoutMs: 1_000 },
    ]);
    expect(await errorOf({ url: await refusingUrl() })).toEqual([
      502,
      "upstream_unavailable",
      { cause: "connection_failed" },
    ]);
    const url = "http://blocked.test/";
    for (const body of [{ url }, { url, maxPages: 2 }]) {
      expect(await errorOf(body)).toEqual([
        403,
        "url_blocked",
        { url, reason: expect.stringContaining("blocked.test") },
      ]);
    }
  });
});

describe.concurrent("a batch", () => {
  it("is answered as a job, and ends with a result for every URL", async () => {
    const site = await startSite(anyPage);
    const [good, dead] = [site.url("/a"), await refusingUrl()];
    const { status, body } = await read({ urls: [good, dead] });
    expect(status).toBe(201);
    expect(body.data).toMatchObject({ mode: "batch", total: 2, createdAt: TIMESTAMP });
    expect(body.data).not.toHaveProperty("metadata");

    const ended = await job(body.data.id).ended();
    expect(ended).toMatchObject({ status: "completed", total: 2, completed: 2, creditsUsed: 1, error: null });
    expect(ended).toMatchObject({ startedAt: TIMESTAMP, completedAt: TIMESTAMP });
    expect(Object.fromEntries(ended.results.map((result) => [result.url, result]))).toMatchObject({
      [good]: { markdown: expect.stringContaining("# /a"), statusCode: 200, credits: 1, proxyMode: "standard" },
      [dead]: { error: expect.any(String), credits: 0 },
    });
  });

  it("tells its webhook when it is done", async (test) => {
    const [site, receiver] = await Promise.all([startSite(anyPage), startReceiver()]);
    test.onTestFinished(() => receiver.close());
    const { id } = await start({ urls: [site.url()], webhook: { url: receiver.url(), secret: "s".repeat(16) } });
    const { body, headers } = await until("the webhook", () => receiver.attempts[0]);
    expect(body).toMatchObject({ event: "job.completed", jobId: id });
    expect(headers["x-reader-signature"]).toMatch(/^sha256=/);
  });
});

describe.concurrent("a crawl", () => {
  it("goes two hops over the whole host, and to no other host or sitemap", async () => {
    const other = await startSite(anyPage);
    const site = await startSite({
      ...linked({ "/docs/": ["/blog/a/b/c", other.url()], "/blog/a/b/c": ["/two"], "/two": ["/three"], "/three": [] }),
      "/sitemap.xml": sitemap(["/three"]),
    });
    const ended = await run({ url: site.url("/docs/"), maxPages: 50 });
    expect(ended).toMatchObject({ mode: "crawl", status: "completed", total: 3 });
    expect(pathsOf(ended)).toEqual(["/blog/a/b/c", "/docs/", "/two"]);
    expect([other.visits.length, site.hits("/sitemap.xml")]).toEqual([0, 0]);
  });

  it("stops at 20 pages unless told otherwise", async () => {
    const site = await startSite({ "/": page("Home", numbered(30)), "*": anyPage });
    expect((await run({ url: site.url(), maxDepth: 1 })).results).toHaveLength(20);
  });

  it("lists URLs and titles without content when scrape is false", async () => {
    const site = await startSite(linked({ "/": ["/a"], "/a": [] }));
    const { mode, results } = await run({ url: site.url(), maxDepth: 1, scrape: false });
    expect(mode).toBe("crawl");
    expect(results.map(({ metadata, markdown }) => [metadata.title, markdown])).toEqual([
      ["/", undefined],
      ["/a", undefined],
    ]);
  });
});

describe.concurrent("an idempotency key", () => {
  it("repeats a scrape's answer without fetching again", async () => {
    const site = await startSite(anyPage);
    const key = { "idempotency-key": randomUUID() };
    const first = await read({ url: site.url() }, key);
    expect(await read({ url: site.url() }, key)).toMatchObject({ status: 200, body: first.body });
    expect(site.hits("/")).toBe(1);
  });

  it("starts one job, and refuses another body", async () => {
    const site = await startSite(anyPage);
    const key = { "x-idempotency-key": randomUUID() };
    const [first, second] = await Promise.all([1, 2].map(() => read({ urls: [site.url()] }, key)));
    expect(second).toMatchObject({ status: 201, body: { data: { id: first.body.data.id } } });
    expect(await read({ urls: [site.url("/b")] }, key)).toMatchObject({
      status: 409,
      body: { error: { code: "conflict" } },
    });
  });
});
