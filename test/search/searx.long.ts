import { afterAll, describe, expect, it } from "vitest";
import { createApiFetch, parseTbs, searchSearxng } from "../../packages/net/src/index.ts";
import { startSearx } from "./searx.ts";

const searx = await startSearx();
const { fetch, close } = createApiFetch();
afterAll(() => Promise.all([close(), searx.close()]));

const rowsAt = (...urls: string[]) => urls.map((url) => ({ url, title: `Title of ${url}`, content: "About tuna" }));
const numberedUrls = (count: number) => Array.from({ length: count }, (_, index) => `https://a.test/${index + 1}`);
const urlsOf = (hits) => hits.map(({ url }) => url);

describe("the client, against Debian's searx", () => {
  const search = (query = {}, url = searx.url) =>
    searchSearxng({ url, fetch }, { query: "tuna", source: "web", limit: 10, ...query }, AbortSignal.timeout(60_000));

  it("pages up to the limit, and stops at the empty page when there are fewer", async () => {
    searx.answer({ web: rowsAt(...numberedUrls(35)) });
    const { hits, warnings } = await search({ limit: 25, language: "en_us" });
    expect(urlsOf(hits)).toEqual(numberedUrls(25));
    expect(hits[24]).toMatchObject({ title: "Title of https://a.test/25", description: "About tuna", position: 25 });
    expect(warnings).toEqual([]);
    expect(searx.requests.map(({ page }) => page)).toEqual([1, 2, 3]);

    expect((await search({ limit: 100 })).hits).toHaveLength(35);
    expect(searx.requests.slice(3).map(({ page }) => page)).toEqual([1, 2, 3, 4, 5]);
  });

  it("asks the engines of the source, and drops image rows that have no image", async () => {
    searx.answer({ news: rowsAt("https://news.test/"), pictures: rowsAt("https://pictures.test/") });
    expect(urlsOf((await search({ source: "news", limit: 1 })).hits)).toEqual(["https://news.test/"]);
    // A json_engine has no way to give an image's address.
    expect((await search({ source: "images" })).hits).toEqual([]);
    expect(searx.requests.map(({ engine }) => engine)).toEqual(["news", "pictures"]);
  });

  it("sends a time range that searx takes", async () => {
    searx.answer({ web: rowsAt("https://a.test/"), news: rowsAt("https://news.test/") });
    const lastWeek = { ...parseTbs("qdr:w", new Date()), limit: 1 };
    expect(await search(lastWeek)).toMatchObject({
      hits: [{ url: "https://a.test/" }],
      warnings: [expect.stringContaining("without a date")],
    });
    expect((await search({ ...lastWeek, source: "news" })).hits).toEqual([]);
    expect(searx.requests.map(({ engine }) => engine)).toEqual(["web"]);
  });

  it.each([
    ["!news tuna", "'!news' tuna"],
    ["?news tuna", "'?news' tuna"],
    ["!!g tuna", "'!!g' tuna"],
    ["tuna :de <1", "tuna ':de' '<1'"],
    ["tuna\u001f!news", "tuna '!news'"],
  ])("keeps %j from being a command, which it is when sent as it stands", async (query, asked) => {
    searx.answer({ web: rowsAt("https://a.test/") });
    await fetch(`${searx.url}/search?${new URLSearchParams({ q: query, format: "json" })}`);
    expect(searx.requests.map((request) => request.query)).not.toContain(query.replace("\u001f", " "));

    searx.answer({ web: rowsAt("https://a.test/") });
    expect(urlsOf((await search({ query, limit: 1 })).hits)).toEqual(["https://a.test/"]);
    expect(searx.requests).toEqual([{ engine: "web", query: asked, page: 1 }]);
  });

  it("tells no results from a failed engine", async () => {
    searx.answer({});
    expect(await search()).toEqual({ hits: [], warnings: [] });
    searx.answer({ web: 500 });
    await expect(search()).rejects.toMatchObject({
      code: "search_failed",
      message: expect.stringContaining("these engines failed: web ("),
    });
  });

  it("names the setting when its path is wrong", async () => {
    await expect(search({}, `${searx.url}/wrong`)).rejects.toThrow(/404.*LONGLINE_SEARXNG_URL/);
  });
});
