import { describe, expect, it } from "vitest";
import { rowsAt, sharedProvider } from "./fixtures/provider.ts";
import { parseTbs } from "./tbs.ts";

const { searxng, search, urlsOf } = await sharedProvider();

describe("domain filters", () => {
  const ALL = ["a.test/", "docs.a.test/guide/1", "nota.test/", "a.test.b.test/", "xn--bcher-kva.test/"];
  const [apex, docs, lookalike, prefixed, books] = ALL;

  it.each([
    [{ includeDomains: ["A.test."] }, "tuna site:a.test", [apex, docs]],
    [
      { includeDomains: ["https://docs.a.test/", "bücher.test"] },
      "tuna (site:docs.a.test OR site:xn--bcher-kva.test)",
      [docs, books],
    ],
    [{ excludeDomains: ["a.test", "*.b.test"] }, "tuna -site:a.test -site:b.test", [lookalike, books]],
    [{ includeDomains: ["a.test"], excludeDomains: ["docs.a.test"] }, "tuna site:a.test -site:docs.a.test", [apex]],
    [{ includeDomains: ["a.test !!g"] }, "tuna site:a.test%20!!g", []],
    [{ query: "tuna site:nota.test", includeDomains: ["a.test"] }, "tuna site:nota.test site:a.test", []],
  ])("%j are sent as %j, and enforced", async (query, sent, kept) => {
    searxng.answer(rowsAt(...ALL.map((url) => `https://${url}`)));
    expect(await urlsOf(query)).toEqual(kept.map((url) => `https://${url}`));
    expect(searxng.requests[0]?.query).toBe(sent);
  });

  it.each([
    ["tuna (site:nota.test OR site:b.test)", [lookalike, prefixed]],
    ["SITE:a.test tuna -site:docs.a.test", [apex]],
    ["tuna site:a.test/guide", [docs]],
    ['tuna site:"nota.test"', [lookalike]],
    ["tuna site:.test", ALL],
    ['"what site:a.test means" website:a.test site:', ALL],
  ])("in the query %j are enforced", async (query, kept) => {
    searxng.answer(rowsAt(...ALL.map((url) => `https://${url}`)));
    expect(await urlsOf({ query })).toEqual(kept.map((url) => `https://${url}`));
    expect(searxng.requests[0]?.query).toBe(query);
  });
});

describe("categories", () => {
  const paths = ["github.com/a", "arxiv.org/abs/1", "a.test/A.PDF?x", "pypi.org/a", "www.nasa.gov/", "gov.a.test/"];
  const rows = rowsAt(...paths.map((path) => `https://${path}`));

  it("keep the hits in any of them, and label each", async () => {
    searxng.answer(rows);
    const { hits } = await search({ categories: ["gov", "developer", "pdf", "research", "github"] });
    expect(hits.map(({ category }) => category)).toEqual(["github", "research", "pdf", "developer", "gov"]);
  });

  it("are sent as operators", async () => {
    searxng.answer(rows);
    expect(await urlsOf({ categories: ["github", "pdf"] })).toEqual(["https://github.com/a", "https://a.test/A.PDF?x"]);
    expect(searxng.requests[0]?.query).toBe("tuna (filetype:pdf OR site:github.com)");
  });
});

describe("periods", () => {
  const within = (tbs: string) => ({ ...parseTbs(tbs, new Date(Date.now() - 5_000)) });
  const aged = (hours: number) => ({
    url: `https://a.test/${hours}`,
    publishedDate: new Date(Date.now() - hours * 3_600_000).toISOString(),
  });

  it.each([
    ["qdr:d", "day", true],
    ["qdr:w", "week", true],
    ["qdr:m", "month", true],
    ["qdr:y", "year", true],
    ["qdr:h", "day", false],
    ["qdr:d3", "week", false],
    ["qdr:m2", "year", false],
    ["qdr:y2", null, false],
    ["cdr:1,cd_max:1/1/2020", null, false],
  ])("such as %s are sent as the range %s, with a warning unless it is exact", async (tbs, timeRange, isExact) => {
    searxng.answer([]);
    expect((await search(within(tbs))).warnings).toEqual(isExact ? [] : [expect.stringContaining("exact period")]);
    expect(searxng.requests).toMatchObject([{ timeRange }]);
  });

  it("drop hits dated outside, and keep undated ones with a warning", async () => {
    searxng.answer([aged(1), aged(30), aged(99), { url: "https://a.test/99" }, { url: "https://a.test/undated" }]);
    const { hits, warnings } = await search({
      period: { from: new Date(aged(48).publishedDate), to: new Date(aged(24).publishedDate) },
    });
    expect(hits.map(({ url }) => url)).toEqual(["https://a.test/30", "https://a.test/undated"]);
    expect(warnings).toContainEqual(expect.stringContaining("without a date (1 of 2)"));
  });

  it("sort what was found by date when asked, and say that it is no more than that", async () => {
    searxng.answer([{ url: "https://a.test/undated" }, aged(30), aged(1)]);
    expect(await search({ newestFirst: true, limit: 2 })).toMatchObject({
      hits: [
        { url: "https://a.test/1", position: 1 },
        { url: "https://a.test/30", position: 2 },
      ],
      warnings: [expect.stringContaining("cannot sort")],
    });
  });
});
