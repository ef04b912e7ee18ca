import { describe, expect, it } from "vitest";
import { paged, SEARXNG_ERRORS, startSearxng } from "../../../../test/support/searxng.ts";
import { numberedRows, rowsAt, sharedProvider } from "./fixtures/provider.ts";

const { searxng, search, urlsOf } = await sharedProvider();
const pagesAsked = () => searxng.requests.map(({ pageno }) => pageno);

describe("paging", () => {
  it.each([
    [10, [1]],
    [25, [1, 2, 3]],
  ])("reads no more pages than %i hits take, and numbers them from 1", async (limit, pages) => {
    searxng.answer(numberedRows(50));
    expect(await search({ limit })).toEqual({
      hits: numberedRows(limit).map((row, index) => ({ ...row, description: "", position: index + 1 })),
      warnings: [],
    });
    expect(pagesAsked()).toEqual(pages);
  });

  it.each([
    ["an empty page", paged(numberedRows(4))],
    ["a page with nothing new", () => numberedRows(4)],
  ])("stops at %s", async (_name, script) => {
    searxng.answer(script);
    expect(await urlsOf()).toHaveLength(4);
    expect(pagesAsked()).toEqual([1, 2]);
  });

  it("goes on past a page that the filter empties", async () => {
    searxng.answer([...numberedRows(20), ...rowsAt("https://b.test/")]);
    expect(await urlsOf({ includeDomains: ["b.test"] })).toEqual(["https://b.test/"]);
  });

  it("stops after 15 pages, and says so", async () => {
    searxng.answer(paged(numberedRows(99), 1));
    const { hits, warnings } = await search({ limit: 100 });
    expect(hits).toHaveLength(15);
    expect(warnings).toEqual([expect.stringContaining("15 pages")]);
  });

  it("takes no results as a success", async () => {
    searxng.answer([]);
    expect(await search()).toEqual({ hits: [], warnings: [] });
  });
});

describe("rows", () => {
  it("are kept once each, and only with an http or https URL", async () => {
    const kept = ["https://a.test/x", "https://a.test/x?page=2", "https://a.test/#/route"];
    const others = ["http://www.a.test/x/", "https://a.test/x#part", "javascript:void(0)", "ftp://a.test/", "/x"];
    searxng.answer(() => ({ results: [null, 7, "x", [], {}, { url: 7 }, ...rowsAt(...kept, ...others)] }));
    expect(await urlsOf()).toEqual(kept);
  });

  it("have clean text", async () => {
    searxng.answer([{ url: "https://a.test/", title: " A\0 \n<b>\ud800 ", content: null }]);
    expect((await search()).hits).toMatchObject([{ title: "A <b>\ufffd", description: "" }]);
  });

  it.each([
    [{ publishedDate: "2024-05-06T07:08:09" }, "2024-05-06T07:08:09.000Z"],
    [{ publishedDate: "2024-05-06T07:08:09.123456+02:00" }, "2024-05-06T05:08:09.123Z"],
    [{ publishedDate: "May 6, 2024", pubdate: "2024-05-06 07:08:09+0100" }, "2024-05-06T06:08:09.000Z"],
    [{ publishedDate: "2024-05-06" }, "2024-05-06T00:00:00.000Z"],
    [{ publishedDate: "2024-13-06" }, undefined],
    [{ publishedDate: "3 minute(s) ago" }, undefined],
  ])("of news with %j have the date %s", async (fields, date) => {
    searxng.answer({ news: [{ url: "https://a.test/", thumbnail: "https://a.test/t.png", ...fields }] });
    const [hit] = (await search({ source: "news" })).hits;
    expect([hit?.date, hit?.imageUrl]).toEqual([date, "https://a.test/t.png"]);
  });

  it("of images are one for each image, with its size if known", async () => {
    const images = [
      { img_src: "//cdn.test/1.png", resolution: "1920 × 1080" },
      { img_src: "https://cdn.test/2.png", img_format: "jpeg 640x480" },
      { img_src: "https://cdn.test/2.png" },
      { thumbnail_src: "https://cdn.test/small.png", resolution: "800x600" },
      { img_src: "data:image/png;base64,AAAA" },
    ];
    searxng.answer({ images: images.map((image) => ({ url: "https://a.test/", ...image })) });
    const { hits } = await search({ source: "images" });
    expect(hits.map((hit) => [hit.imageUrl, hit.imageWidth, hit.imageHeight])).toEqual([
      ["https://cdn.test/1.png", 1920, 1080],
      ["https://cdn.test/2.png", 640, 480],
      ["https://cdn.test/small.png", undefined, undefined],
    ]);
  });
});

describe("the request", () => {
  it.each(["/sx", "/sx/", "/sx/search"])("goes under the path %s, with the login as Basic auth", async (path) => {
    searxng.answer([]);
    await search({}, { url: searxng.url.replace("//", "//me:p%40ss%@") + path });
    const authorization = `Basic ${btoa("me:p@ss%")}`;
    expect(searxng.requests).toMatchObject([{ path: "/sx/search", category: "general", headers: { authorization } }]);
  });

  it.each([
    ["!!g tuna !!", "'!!g' tuna '!!'"],
    ["css !important ?images :de <3", "css '!important' '?images' ':de' '<3'"],
    ["a\u001f!news\u0085:fr", "a '!news' ':fr'"],
    ["random uuid", "'random' uuid"],
    ["max 1 2.5", "'max' 1 2.5"],
    ['random forest: a < b? "c++" &format=csv#', 'random forest: a < b? "c++" &format=csv#'],
  ])("sends %j as the text %j", async (query, sent) => {
    searxng.answer([]);
    await search({ query });
    expect(searxng.requests).toMatchObject([{ query: sent }]);
  });

  it.each([
    ["en_us", "en-US", 0],
    ["zh-Hant-TW", "zh-TW", 0],
    ["es-419", "es", 0],
    ["English", null, 1],
  ])("sends the language %s as %s", async (language, sent, warnings) => {
    searxng.answer([]);
    expect((await search({ language })).warnings).toHaveLength(warnings);
    expect(searxng.requests).toMatchObject([{ language: sent }]);
  });
});

describe("failures", () => {
  it.each([
    [SEARXNG_ERRORS.jsonDisabled, /403.*search\.formats/],
    [SEARXNG_ERRORS.limited, /429.*server\.limiter/],
    [SEARXNG_ERRORS.crashed, /500/],
    [SEARXNG_ERRORS.enginesDown, /duckduckgo \(CAPTCHA\), brave/],
    [{ status: 401 }, /401.*login/],
    [{ status: 302, headers: { location: "/search?q=tuna" } }, /redirect.*LONGLINE_SEARXNG_URL/],
    [{ status: 200, body: "<html>tuna" }, /HTML, not JSON/],
    [{ status: 200, body: '{"query":"tuna","results":[' }, /other than search results/],
    [{ status: 200, body: "null" }, /other than search results/],
    [{ status: 400, body: '{"error":"Invalid value tuna for parameter q"}' }, /parameter q/],
  ])("name the cause of %j, and neither the query nor the login", async (reply, cause) => {
    searxng.answer(() => reply);
    const error = await search({}, { url: searxng.url.replace("//", "//me:hunter2@") }).catch((thrown) => thrown);
    expect(error).toMatchObject({ code: "search_failed", message: expect.stringMatching(cause) });
    expect(error.message).not.toMatch(/tuna|hunter2/);
    expect(searxng.requests).toHaveLength(1);
  });

  it("name a refused connection", async () => {
    const stopped = await startSearxng();
    await stopped.close();
    await expect(search({}, { url: stopped.url })).rejects.toMatchObject({
      code: "search_failed",
      message: expect.stringMatching(/refused the connection.*LONGLINE_SEARXNG_URL/),
    });
  });

  it.each([
    [SEARXNG_ERRORS.limited, /later page.*429/],
    [SEARXNG_ERRORS.enginesDown, /engines failed: duckduckgo/],
  ])("of a later page keep the hits so far", async (reply, warning) => {
    searxng.answer(({ pageno }) => (pageno === 1 ? numberedRows(3) : reply));
    expect(await search()).toMatchObject({ hits: numberedRows(3), warnings: [expect.stringMatching(warning)] });
  });

  it("of some engines are one warning", async () => {
    searxng.answer(() => ({ results: numberedRows(3), unresponsive: [["brave", "timeout"]] }));
    expect((await search()).warnings).toEqual(["Some search engines failed: brave (timeout)."]);
  });

  function abortAtPage(last: number, reason: Error) {
    const controller = new AbortController();
    searxng.answer(({ pageno }) => {
      if (pageno < last) return numberedRows(3);
      controller.abort(reason);
      return "hang";
    });
    return search({}, { signal: controller.signal });
  }

  it("by abort keep the hits so far, or else throw the signal's reason", async () => {
    const reason = new Error("Too late.");
    await expect(abortAtPage(1, reason)).rejects.toBe(reason);
    expect(await abortAtPage(2, reason)).toMatchObject({
      hits: numberedRows(3),
      warnings: [expect.stringContaining("ran out of time")],
    });
  });
});
