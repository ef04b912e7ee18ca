import { describe, expect, it } from "vitest";
import { numbered, page, startSite } from "../support/site.ts";
import { LONG_TIMEOUT, ownCluster, sharedCluster } from "../support/suite.ts";
import { checkPage } from "../web/checked-sites.ts";
import { ENGINES, sharedProxies, watchedSite } from "./setup.ts";

const [basic, stealth] = await sharedProxies("http", "socks5");
const { api } = await sharedCluster(
  { LONGLINE_PROXIES: basic.url, LONGLINE_STEALTH_PROXIES: stealth.url },
  { workers: ["fetcher", "renderer"] },
);

const BLOCK = { status: 403, body: "<title>Access denied</title><h1>Access denied</h1>" };
const BASIC = { proxyUsed: "basic", proxyMode: "standard", proxyEscalated: false };
const STEALTH = { proxyUsed: "stealth", proxyMode: "stealth", proxyEscalated: false };

/** `tries()` gives the proxy of each request for its page. */
async function blocking(...blocked) {
  const site = await watchedSite(({ path }, { socket }) => {
    if (path !== "/") return undefined;
    return blocked.some(({ exit }) => exit === socket.remoteAddress) ? BLOCK : page("Welcome");
  });
  return { url: site.url(), tries: () => site.sources.filter((_exit, at) => site.visits[at].path === "/") };
}

describe.concurrent.each(ENGINES)("in %s", LONG_TIMEOUT, (renderedWith, options) => {
  // A plain request that is blocked is followed by one in the browser, and then by another for the result.
  const blockedAt = (proxy) => Array(renderedWith === "http" ? 3 : 1).fill(proxy);
  it.each([
    ["basic", "an open page", [], [basic], BASIC],
    ["basic", "a block", [basic], blockedAt(basic), { ...BASIC, quality: "blocked" }],
    ["stealth", "an open page", [], [stealth], STEALTH],
    ["auto", "an open page", [], [basic], BASIC],
    ["auto", "a block", [basic], [...blockedAt(basic), stealth], { ...STEALTH, proxyEscalated: true, statusCode: 200 }],
    [
      "auto",
      "a block on both pools",
      [basic, stealth],
      [...blockedAt(basic), ...blockedAt(stealth)],
      { ...STEALTH, proxyEscalated: true, statusCode: 403, quality: "blocked" },
    ],
  ])("proxy %s meets %s and says which pool served it", async (proxy, _meets, blocked, tried, metadata) => {
    const site = await blocking(...blocked);
    expect((await api.scrape(site.url, { proxy, ...options })).metadata).toMatchObject({ ...metadata, renderedWith });
    expect(site.tries()).toEqual(tried.map(({ exit }) => exit));
  });
});

describe.concurrent("the reader's proxyMode", LONG_TIMEOUT, () => {
  it.each([
    ["standard", [], [basic], { proxyMode: "standard", proxyEscalated: false }],
    ["premium", [], [stealth], { proxyMode: "premium", proxyEscalated: false }],
    ["stealth", [], [stealth], { proxyMode: "stealth", proxyEscalated: false }],
    ["auto", [basic], [basic, basic, basic, stealth], { proxyMode: "stealth", proxyEscalated: true }],
  ])("%s is answered in the caller's words", async (proxyMode, blocked, tried, metadata) => {
    const site = await blocking(...blocked);
    expect((await api.post("/v1/read", { url: site.url, proxyMode })).body.data.metadata).toMatchObject(metadata);
    expect(site.tries()).toEqual(tried.map(({ exit }) => exit));
  });
});

it("escalates only the pages of a crawl that are blocked", async () => {
  const site = await startSite({
    "/": page("Home", ["/guarded"]),
    "/guarded": (_visit, { socket }) => (socket.remoteAddress === basic.exit ? BLOCK : page("Guarded", ["/open"])),
    "/open": page("Open"),
  });
  const { documents } = await api.crawl(site.url(), { scrapeOptions: { proxy: "auto" } });
  const pools = Object.fromEntries(documents.map(({ metadata }) => [metadata.title, metadata.proxyUsed]));
  expect(pools).toEqual({ Home: "basic", Guarded: "stealth", Open: "basic" });
});

it("passes a check through the stealth pool, and keeps its cookie to that pool", LONG_TIMEOUT, async () => {
  const site = await watchedSite((visit, { socket }) => {
    if (socket.remoteAddress === basic.exit) return BLOCK;
    return visit.headers.cookie === "gate=passed" ? page("Welcome") : checkPage("gate=passed");
  });
  const { documents } = await api.batch(
    numbered(5).map((path) => site.url(path)),
    { proxy: "auto" },
  );
  expect(documents.map(({ metadata }) => [metadata.title, metadata.proxyUsed])).toEqual(
    Array(5).fill(["Welcome", "stealth"]),
  );
  expect(documents.filter(({ metadata }) => metadata.renderedWith === "playwright")).toHaveLength(1);
  expect(site.visits.filter(({ headers }, at) => headers.cookie && site.sources[at] === basic.exit)).toEqual([]);
});

it("uses the standard pool, with a warning, when stealth is asked for and there is none", async (test) => {
  const cluster = await ownCluster(test, { LONGLINE_PROXIES: basic.url });
  const site = await blocking();
  const document = await cluster.api.scrape(site.url, { proxy: "stealth" });
  expect(document).toMatchObject({ metadata: BASIC, warning: expect.stringContaining("LONGLINE_STEALTH_PROXIES") });
  expect(site.tries()).toEqual([basic.exit]);
});

it("never goes direct when there is only a stealth pool", async (test) => {
  const cluster = await ownCluster(test, { LONGLINE_STEALTH_PROXIES: stealth.url });
  const site = await blocking();
  expect((await cluster.api.scrape(site.url, { proxy: "basic" })).metadata).toMatchObject(STEALTH);
  expect(site.tries()).toEqual([stealth.exit]);
});
