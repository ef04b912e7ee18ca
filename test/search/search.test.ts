import { afterAll, describe, expect, it } from "vitest";
import { article, CHALLENGE, clusterWithModel, product, readsProducts } from "../models/support.ts";
import { paged, SEARXNG_ERRORS, startSearxng } from "../support/searxng.ts";
import { hang, numbered, refusingUrl, startSite } from "../support/site.ts";
import { query } from "../support/stores.ts";
import { sleep } from "../support/wait.ts";

const searxng = await startSearxng();
afterAll(searxng.close);
const { model, cluster, api, client } = await clusterWithModel({
  LONGLINE_SEARXNG_URL: searxng.url,
  LONGLINE_LLM_CONCURRENCY: "3",
});
const site = await startSite({
  "/reel": product("Reel", 40),
  "/hook": product("Hook", 2),
  "/blocked": CHALLENGE,
  "/hang": hang,
  "*": ({ path }) => article(path, "A page with some words on it, and then some more."),
});
const row = (url, more = {}) => ({ url, title: `About ${url}`, content: "A snippet.", ...more });
const onSite = (...paths) => paths.map((path) => row(site.url(path)));
const urlsOf = (hits) => hits.map(({ url }) => url);

describe("a search", () => {
  it("gives five hits for a credit, and fetches none", async () => {
    searxng.answer(onSite(...numbered(8, "/unread/")));
    const { body } = await api.post("/v2/search", { query: "reels" });
    expect(body).toMatchObject({ success: true, id: expect.any(String), creditsUsed: 1 });
    expect(Object.keys(body.data)).toEqual(["web"]);
    expect(body.data.web[0]).toEqual({
      url: site.url("/unread/0"),
      title: expect.any(String),
      description: "A snippet.",
      position: 1,
    });
    expect([body.data.web.length, site.hits("/unread/0"), searxng.requests[0].language]).toEqual([5, 0, "en-US"]);
    expect((await api.get("/v2/team/activity?endpoint=search")).body.data).toMatchObject([
      { id: body.id, target: "reels" },
    ]);
  });

  it("pages up to its limit, and stops at an empty page", async () => {
    searxng.answer(numbered(25).map((path) => row(`https://shop.test${path}`)));
    expect((await client.search("reels", { limit: 12 })).web.map(({ position }) => position)).toEqual(
      numbered(12).map((_, n) => n + 1),
    );
    searxng.requests.length = 0;
    expect((await client.search("reels", { limit: 100 })).web).toHaveLength(25);
    expect(searxng.requests.map(({ pageno }) => pageno)).toEqual([1, 2, 3, 4]);
  });

  it("finds nothing without an error", async () => {
    searxng.answer([]);
    expect((await client.search("reels", { scrapeOptions: { formats: ["markdown"] } })).web).toEqual([]);
  });

  it("groups web, news and images, and keeps the others when one fails", async () => {
    const rows = {
      general: [row("https://a.test/")],
      news: [row("https://b.test/", { publishedDate: "2026-01-02T03:04:05Z" })],
      images: [row("https://c.test/", { img_src: "https://c.test/1.png", resolution: "640 x 480" })],
    };
    searxng.answer(rows);
    const sources = ["web", { type: "news" }, "images"];
    expect(await client.search("reels", { sources })).toMatchObject({
      web: [{ url: "https://a.test/", description: "A snippet." }],
      news: [{ url: "https://b.test/", snippet: "A snippet.", date: "2026-01-02T03:04:05.000Z", position: 1 }],
      images: [{ url: "https://c.test/", imageUrl: "https://c.test/1.png", imageWidth: 640, imageHeight: 480 }],
    });
    searxng.answer((request) => (request.category === "news" ? SEARXNG_ERRORS.crashed : paged(rows)(request)));
    expect(await client.search("reels", { sources })).toMatchObject({
      web: [{}],
      news: [],
      warning: expect.stringContaining("news"),
    });
  });

  it("filters by domain and by time", async () => {
    const old = { publishedDate: "2001-01-01T00:00:00Z" };
    searxng.answer([
      row("https://docs.a.test/"),
      row("https://nota.test/"),
      row("https://a.test/old", old),
      row("https://b.test/"),
    ]);
    expect(urlsOf((await client.search("reels", { includeDomains: ["a.test"], tbs: "qdr:w" })).web)).toEqual([
      "https://docs.a.test/",
    ]);
    expect(searxng.requests[0]).toMatchObject({ timeRange: "week", query: expect.stringContaining("site:a.test") });
    expect(urlsOf((await client.search("reels", { excludeDomains: ["a.test"] })).web)).toEqual([
      "https://nota.test/",
      "https://b.test/",
    ]);
  });

  it.each([
    [SEARXNG_ERRORS.jsonDisabled, "search.formats"],
    [SEARXNG_ERRORS.enginesDown, "CAPTCHA"],
  ])("names the provider's trouble, and costs nothing (case %#)", async (reply, cause) => {
    const used = async () => (await api.get("/v1/usage/credits")).body.data.used;
    const before = await used();
    searxng.answer(() => reply);
    await expect(client.search("reels")).rejects.toMatchObject({
      status: 503,
      code: "SEARCH_FAILED",
      message: expect.stringContaining(cause),
    });
    expect(await used()).toBe(before);
  });

  it("times out on a provider that hangs", async () => {
    searxng.answer(() => "hang");
    await expect(client.search("reels", { timeout: 100 })).rejects.toMatchObject({ status: 408 });
  });

  it("is a list on v1, unless sources are given", async () => {
    searxng.answer(onSite("/reel"));
    const { data } = await client.v1.search("reels");
    expect(data).toEqual([
      {
        url: site.url("/reel"),
        title: expect.any(String),
        description: "A snippet.",
        snippet: "A snippet.",
        position: 1,
      },
    ]);
    expect((await api.post("/v1/search", { query: "reels", sources: ["web"] })).body.data).toEqual({ web: data });
  });

  it("repeats its first hits and answer under an idempotency key, and is charged once", async () => {
    const search = async () =>
      (await api.post("/v2/search", { query: "reels", answer: true }, { "x-idempotency-key": "once" })).body;
    searxng.answer(onSite("/reel"));
    model.reply("40 euros [1].");
    const first = await search();
    searxng.answer(onSite("/hook"));
    expect([await search(), first.answer, model.requests.length]).toEqual([first, expect.any(String), 1]);
  });
});

describe("a search that scrapes", () => {
  it("adds each hit's document, and keeps a hit that fails or runs out of time", async () => {
    const dead = await refusingUrl();
    searxng.answer([...onSite("/reel", "/hang"), row(dead), ...onSite("/hook")]);
    const found = await client.search("reels", { timeout: 2_500, scrapeOptions: { formats: ["markdown", "links"] } });
    expect(found.web).toMatchObject([
      { position: 1, markdown: expect.stringContaining("# Reel"), links: [], metadata: { statusCode: 200 } },
      { position: 2, code: "SCRAPE_TIMEOUT", description: "A snippet." },
      { position: 3, code: "SCRAPE_SITE_ERROR", error: expect.stringContaining("refused") },
      { position: 4, markdown: expect.stringContaining("# Hook") },
    ]);
    expect(found.warning).toContain(dead);
  });

  it("summarises a few hits at a time, and keeps one whose summary fails", async () => {
    searxng.answer(onSite(...numbered(8)));
    model.reply(async (request) =>
      request.data.includes("/p/3") ? { refusal: "No." } : sleep(30, readsProducts(request)),
    );
    const { body } = await api.post("/v2/search", {
      query: "pages",
      limit: 8,
      summarizeResults: true,
      summaryPrompt: "Briefly.",
    });
    expect(body.data.web.map(({ summary }) => summary)).toEqual(
      numbered(8).map((path, n) => (n === 3 ? undefined : `A page about ${path}.`)),
    );
    expect(body).toMatchObject({
      creditsUsed: 9,
      llmUsage: { totalTokens: 960 },
      warnings: [expect.stringContaining("llm_refused")],
    });
    expect([body.data.web[3].markdown, model.requests[0].prompt]).toEqual([
      expect.stringContaining("/p/3"),
      expect.stringContaining("Briefly."),
    ]);
    expect(model.peak()).toBeLessThanOrEqual(3);
  });

  it("keeps neither query nor pages when it is to retain nothing", async () => {
    searxng.answer(onSite("/private"));
    const { web } = await client.search("secret plans", {
      enterprise: ["zdr"],
      scrapeOptions: { formats: ["summary"] },
    });
    expect(web[0].summary).toBe("A page about /private.");
    expect(await query(cluster.databaseUrl, "select from jobs where spec::text like '%secret plans%'")).toEqual([]);
  });
});

describe("a search's answer", () => {
  const ask = async (options = {}, version = "v2") =>
    (await api.post(`/${version}/search`, { query: "What does a reel cost?", answer: true, ...options })).body;

  it("cites only real hits, each once, and rests on no blocked page", async () => {
    searxng.answer(onSite("/reel", "/blocked", "/hook"));
    model.reply("A reel is 40 euros [1][1], a hook 2 [3], and a boat is free [2][9].");
    const body = await ask({ answerPrompt: "Like a sailor." });
    expect(body.citations).toEqual([
      { url: site.url("/reel"), title: `About ${site.url("/reel")}`, position: 1 },
      { url: site.url("/hook"), title: `About ${site.url("/hook")}`, position: 3 },
    ]);
    expect(body.answer).toMatch(/\[1\].*\[3\], and a boat is free\.$/);
    expect(body).toMatchObject({ data: { web: [{}, {}, {}] }, creditsUsed: 4, llmUsage: { totalTokens: 120 } });
    expect(model.requests[0].prompt).toContain("Like a sailor.");
    expect(model.requests[0].prompt).not.toContain("Checking your browser");
  });

  it.each([
    ["40 euros [Source 1], says [Source 9].", "40 euros [1], says.", 1],
    ["40 euros (sources 1 and 7).", "40 euros [1].", 1],
    ["40 euros【1†source】【2】.", "40 euros [1].", 1],
    ["40 euros.", "40 euros.", 0],
  ])("is checked, and has a warning, when it is %s", async (reply, answer, cited) => {
    searxng.answer(onSite("/reel"));
    model.reply(reply);
    const body = await ask();
    expect([body.answer, body.citations.length, body.warnings.length]).toEqual([answer, cited, 1]);
  });

  it("reads only answerTopN pages, and maxCharsPerSource of each", async () => {
    searxng.answer(onSite("/reel", "/not-needed"));
    await ask({ answerTopN: 1, maxCharsPerSource: 12 });
    expect([
      site.hits("/not-needed"),
      model.requests[0].data.includes("# Reel"),
      model.requests[0].data.includes("euros"),
    ]).toEqual([0, true, false]);
  });

  it("comes in fastCRW's shape on v1", async () => {
    searxng.answer(onSite("/reel"));
    model.reply("40 euros [1].");
    const { data, answer, citations, llmUsage, warnings } = await ask({}, "v1");
    expect(data).toEqual({
      results: [expect.objectContaining({ snippet: "A snippet." })],
      answer,
      citations,
      llmUsage,
      warnings,
    });
    expect([answer, citations.length, warnings]).toEqual(["40 euros [1].", 1, []]);
  });

  it("leaves the hits when the model fails", async () => {
    searxng.answer(onSite("/reel"));
    model.reply({ status: 500 });
    const body = await ask();
    expect(body).toMatchObject({ success: true, data: { web: [{ markdown: expect.any(String) }] }, citations: [] });
    expect([body.answer, body.warnings]).toEqual([undefined, [expect.stringContaining("llm_unavailable")]]);
  });

  it("is not made up when there is nothing to read", async () => {
    searxng.answer([]);
    const body = await ask();
    expect([body.answer, body.warnings, model.requests]).toEqual([
      undefined,
      [expect.stringContaining("no_content")],
      [],
    ]);
  });
});
