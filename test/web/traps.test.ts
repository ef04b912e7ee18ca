import { randomBytes } from "node:crypto";
import { describe, expect, it } from "vitest";
import { newSeries } from "../series/support.ts";
import { page } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { anchors, crawlOf, emptyYears, mapOf, sheet, siteBy, story, upTo } from "./trap-sites.ts";

const { api } = await sharedCluster({ LONGLINE_MAP_LINK_SECONDS: "60" });

/** A start page with a link into the trap, and a chain of real pages that is deeper than the trap is wide. */
function siteWith(entry: string, trap: (url: URL) => string | undefined | false) {
  return siteBy((url) => {
    const at = Number(/^\/berth-(\d)$/.exec(url.pathname)?.[1]);
    if (url.pathname === "/" && !url.search) return story("quay", [entry, "/berth-1"]);
    return at ? story(`berth ${at}`, at < 4 ? [`/berth-${at + 1}`] : []) : trap(url);
  });
}

const monthAfter = (year: number, month: number, step: number) =>
  new Date(Date.UTC(year, month - 1 + step)).toISOString().slice(0, 7);

function months({ pathname }: URL, body: (date: string) => string): string | undefined {
  const [, year, month] = /^\/kalender\/(\d+)\/(\d+)$/.exec(pathname)?.map(Number) ?? [];
  if (!year || !month) return undefined;
  const name = new Date(Date.UTC(year, month - 1)).toLocaleString("de", { month: "long", timeZone: "UTC" });
  const links = [-1, 1].map((step) => `/kalender/${monthAfter(year, month, step).replace("-", "/")}`);
  return sheet(`${name} ${year}`, body(monthAfter(year, month, 0)) + anchors(links));
}

const FACETS = {
  tint: ["red", "blue", "grey"],
  girth: ["thin", "stout"],
  fibre: ["hemp", "sisal"],
  sort: ["price", "name"],
};

function shop({ pathname, searchParams }: URL): string | undefined {
  if (pathname.startsWith("/rope/")) return story(pathname);
  const filters = Object.entries(FACETS).flatMap(([name, values]) =>
    values.map((value) => `/shop?${new URLSearchParams({ ...Object.fromEntries(searchParams), [name]: value })}`),
  );
  const shown = upTo(4).filter((number) => (number + searchParams.size) % 3 > 0 || searchParams.size === 0);
  const items = shown.map((number) => `<p><a href="/rope/${number}">Rope ${number}</a></p>`).join("");
  return sheet(
    `Ropes ${[...searchParams.values()].join(" ")}`,
    `<p>${shown.length} results</p>${items}<p>${anchors(filters)}</p>`,
  );
}

let visitors = 1_000;
const counted = (html: string | undefined) => html?.replace("</h1>", `</h1><p>You are visitor ${visitors++}.</p>`);

const TRAPS: [string, string, (url: URL) => string | undefined | false, number][] = [
  ["relative links under a catch-all", "/dock/", () => story("dock", ["cranes/", "sheds/old/", "help/map.html"]), 9],
  [
    "a query that grows",
    "/list?a=1",
    ({ search }) => sheet("List", `<p>One entry.</p><a href="${search}&amp;a=1">More</a>`),
    9,
  ],
  [
    "nested return addresses",
    "/enter",
    ({ pathname, search }) =>
      sheet("Enter", `<p>Members only.</p><a href="/enter?next=${encodeURIComponent(pathname + search)}">Enter</a>`),
    8,
  ],
  [
    "a token of an unknown name",
    "/hall",
    () => sheet("Hall", `<p>The hall.</p><a href="/hall?visit=${randomBytes(16).toString("hex")}">Hall</a>`),
    8,
  ],
  ["empty years", "/tides?year=2026", emptyYears, 14],
  ["empty months in a grid", "/kalender/2026/05", (url) => months(url, () => `<p>${upTo(30).join(" ")}</p>`), 14],
  [
    "empty pages of a list",
    "/log?page=1",
    ({ searchParams }) => {
      const number = Number(searchParams.get("page"));
      return sheet(
        `Log, page ${number}`,
        `<p>${number < 3 ? `Entry ${number * 7}` : "Nothing found."}</p>${anchors([`?page=${number + 1}`])}`,
      );
    },
    11,
  ],
  ["months that say nothing of being empty", "/kalender/2026/05", (url) => months(url, () => "<p>Ebbe.</p>"), 14],
  [
    "a query that gains new names",
    "/list?k=1",
    ({ search, searchParams }) =>
      sheet("List", `<p>One entry.</p><a href="${search}&amp;k${searchParams.size}=1">More</a>`),
    10,
  ],
  [
    "offsets past a list's end",
    "/log?offset=0",
    ({ pathname, searchParams }) => {
      if (pathname !== "/log") return story(pathname);
      const from = Number(searchParams.get("offset"));
      return sheet(
        "Log",
        `<p>Showing ${from + 1} to ${from + 10}</p>${anchors(from < 30 ? [`/entry/${from}`] : [])} ${anchors([`?offset=${from + 10}`])}`,
      );
    },
    13,
  ],
  ["filters that multiply", "/shop", shop, 19],
  ["empty years that count visitors", "/tides?year=2026", (url) => counted(emptyYears(url)), 14],
  ["relative links that count visitors", "/dock/", () => counted(sheet("Dock", anchors(["cranes/", "sheds/"]))), 30],
  [
    "empty weeks under an unknown name",
    "/rota?w=100",
    ({ searchParams }) => {
      const week = Number(searchParams.get("w"));
      return sheet(`Rota ${week}`, `<p>Nothing planned.</p>${anchors([`?w=${week - 1}`, `?w=${week + 1}`])}`);
    },
    6,
  ],
];

describe.concurrent("a trap", () => {
  it.each(TRAPS)("of %s ends, and leaves the limit to the real pages", async (_, entry, trap, most) => {
    const site = await siteWith(entry, trap);

    const { paths, skipped, status } = await crawlOf(api, site.url());

    expect(status).toBe("completed");
    expect(paths).toContain("/berth-4");
    expect(paths.length, paths.join(" ")).toBeLessThanOrEqual(most);
    expect(skipped.trap).toBeGreaterThan(0);
    expect(site.pagePaths().length).toBeLessThan(130);
  });

  it("comes last under a small limit, is left by a map too, and is followed on request", async () => {
    const site = await siteWith("/tides?year=2026", emptyYears);

    const small = await crawlOf(api, site.url(), { limit: 6 });

    expect(small).toMatchObject({
      paths: ["/", ...upTo(4).map((at) => `/berth-${at}`), "/tides?year=2026"],
      skipped: { limit: 2 },
    });
    expect((await mapOf(api, site.url(), { ignoreQueryParameters: false })).length).toBeLessThanOrEqual(14);
    expect((await crawlOf(api, site.url(), { limit: 40, avoidTraps: false })).paths).toHaveLength(40);
  });

  it("gives a series the same pages on each run, and none as gone that an earlier run had", async () => {
    const site = await siteWith("/tides?year=2026", emptyYears);
    const series = newSeries(api);
    await series.crawl(site.url(), { limit: 60, avoidTraps: false });

    const [second, third] = [await series.crawl(site.url()), await series.crawl(site.url())];

    expect(new Set(Object.values(second.outcomes))).toEqual(new Set(["unchanged"]));
    expect([third.outcomes, second.gone, third.gone]).toEqual([second.outcomes, [], []]);
  });

  it("does not begin at each page's own link to the login form", async () => {
    const posts = upTo(5).map((number) => `/post-${number}`);
    const site = await siteBy(({ pathname }) =>
      pathname === "/enter"
        ? story("entering")
        : story(pathname, [`/enter?next=${pathname}`, ...(pathname === "/" ? posts : [])]),
    );

    expect((await crawlOf(api, site.url())).paths).toEqual(["/", "/enter?next=/", ...posts]);
  });

  it("keeps depths exact under a limit on depth", async () => {
    const graph: Record<string, string[]> = {
      "/": ["/news/2026/01", "/a"],
      "/news/2026/01": ["/news/2026/02"],
      "/news/2026/02": ["/post"],
      "/a": ["/b"],
      "/b": ["/c"],
      "/c": ["/post"],
      "/post": ["/last"],
    };
    const site = await siteBy(({ pathname }) => page(pathname, graph[pathname]));

    expect((await crawlOf(api, site.url(), { maxDiscoveryDepth: 4 })).paths).toContain("/last");
  });
});

describe.concurrent("what only looks like a trap", () => {
  it("is a calendar with events after a year of empty months", async () => {
    const events = { "2026-05": "Herring feast", "2026-07": "Lantern parade", "2025-03": "Launch of the ferry" };
    const site = await siteWith("/kalender/2026/05", (url) =>
      months(url, (date) => `<p>${events[date] ?? "Keine Termine."}</p>`),
    );

    const { paths } = await crawlOf(api, site.url());

    expect(paths).toEqual(expect.arrayContaining(["/kalender/2025/03", "/kalender/2026/06", "/kalender/2026/07"]));
  });

  it("is a grid of days whose one event moves", async () => {
    const grid = (date: string) =>
      upTo(30)
        .map((day) => `<p>${day}${date.startsWith("2026") && day === Number(date.slice(5)) ? " Choir" : ""}</p>`)
        .join("");
    const site = await siteWith("/kalender/2026/01", (url) => months(url, grid));

    const { paths } = await crawlOf(api, site.url());

    expect(paths.filter((path) => path.startsWith("/kalender/2026/"))).toHaveLength(12);
  });

  it("is a book whose pages differ only in the folder of their scan", async () => {
    const site = await siteWith("/book?page=1", ({ searchParams }) => {
      const at = Number(searchParams.get("page"));
      return sheet("Log", `<img alt="Scan" src="/scans/${at}/full.jpg">${anchors(at < 15 ? [`?page=${at + 1}`] : [])}`);
    });

    expect((await crawlOf(api, site.url())).paths.filter((path) => path.startsWith("/book"))).toHaveLength(15);
  });

  it("is a run of numbered pages with empty ones in between", async () => {
    const site = await siteWith("/rota/1", ({ pathname }) => {
      const at = Number(pathname.slice(6));
      const text = at % 10 === 0 ? `The catch was ${at * 7} kg.` : "Nothing planned.";
      return sheet("Rota", `<p>${text}</p>${anchors(at < 30 ? [`/rota/${at + 1}`] : [])}`);
    });

    expect((await crawlOf(api, site.url())).paths).toEqual(expect.arrayContaining(["/rota/10", "/rota/30"]));
  });

  const chain = (pathOf: (at: number) => string, count: number) => upTo(count).map(pathOf);
  it.each([
    ["pages of a list that differ only in their number", chain((at) => `/log?page=${at}`, 30)],
    ["records with numbers like years", chain((at) => `/item?id=${1990 + at}`, 30)],
    ["records under a filter's name", chain((at) => `/orders?order=${at}`, 8)],
    ["a dated archive", chain((at) => `/blog/${monthAfter(2020, 1, at).replace("-", "/")}/`, 30)],
    ["folders of one name", ["/a/", "/a/a/", "/a/a/a/", "/a/a/a/b"]],
  ])("is %s", async (_, all) => {
    const site = await siteWith(all[0], ({ pathname, search }) => {
      const at = all.indexOf(pathname + search);
      return at >= 0 && page(pathname + search, all.slice(at + 1, at + 2));
    });

    expect((await crawlOf(api, site.url())).paths).toEqual(expect.arrayContaining(all));
  });
});
