import { describe, expect, it } from "vitest";
import { anyPage, freshHost, page, redirect, robots, sitemap, startSite } from "../support/site.ts";
import { ownCluster, sharedCluster } from "../support/suite.ts";

// Every address below leads to a server of this file's own, so a broken guard reaches nothing else.
const allowedHost = freshHost();
const { api } = await sharedCluster({ LONGLINE_ALLOW_NETWORKS: allowedHost });
const allowedSite = (routes) => startSite(routes, { host: allowedHost });

const REFUSAL = { success: false, code: "URL_BLOCKED", error: expect.stringContaining("LONGLINE_ALLOW_NETWORKS") };

const SPELLINGS = {
  "dotted decimal": (bytes) => bytes.join("."),
  "one decimal number": (bytes) => String(bytes.readUInt32BE()),
  "one hexadecimal number": (bytes) => `0x${bytes.toString("hex")}`,
  "dotted octal": (bytes) => [...bytes].map((byte) => `0${byte.toString(8)}`).join("."),
  "two parts": (bytes) => `${bytes[0]}.${bytes.readUIntBE(1, 3)}`,
  "dotted decimal with a final dot": (bytes) => `${bytes.join(".")}.`,
  "IPv6-mapped": (bytes) => `[::ffff:${bytes.join(".")}]`,
};

describe.concurrent("a private address that is not allowed", () => {
  it.each(Object.entries(SPELLINGS))("is refused when written as %s, at first or in a redirect", async (_as, spell) => {
    const hidden = await startSite(anyPage);
    const url = `http://${spell(Buffer.from(hidden.host.split(".").map(Number)))}:${hidden.port}/`;
    const site = await allowedSite({ "/": redirect("/again"), "/again": redirect(url) });

    expect(await api.post("/v2/scrape", { url })).toMatchObject({ status: 403, body: REFUSAL });
    expect(await api.post("/v2/scrape", { url: site.url() })).toMatchObject({ status: 403, body: REFUSAL });
    expect(site.pagePaths()).toEqual(["/", "/again"]);
    expect(hidden.visits).toEqual([]);
  });

  it("is refused when a name resolves to it", async () => {
    const hidden = await startSite(anyPage, { host: "127.0.0.1" });
    const url = `http://localhost:${hidden.port}/`;
    const site = await allowedSite({ "/": redirect(url) });

    expect(await api.post("/v2/scrape", { url })).toMatchObject({ status: 403, body: REFUSAL });
    expect(await api.post("/v2/scrape", { url: site.url() })).toMatchObject({ status: 403, body: REFUSAL });
    expect(hidden.visits).toEqual([]);
  });

  it("does not sink the rest of a batch, and is accounted for", async () => {
    const hidden = await startSite(anyPage);
    const site = await allowedSite(anyPage);

    const { body } = await api.post("/v2/batch/scrape", { urls: [hidden.url(), site.url("/fine")] });
    const result = await api.job(`/v2/batch/scrape/${body.id}`).result();

    expect(result).toMatchObject({ status: "completed", paths: ["/fine"] });
    expect([...(body.invalidURLs ?? []), ...result.errors.map(({ url }) => url)]).toEqual([hidden.url()]);
    expect(hidden.visits).toEqual([]);
  });

  it("is not reached through a crawl's links, or through its sitemaps", async () => {
    const hidden = await startSite(anyPage);
    const site = await allowedSite({
      "/": page("Home", [hidden.url("/linked")]),
      "/robots.txt": () =>
        robots(
          ...[hidden.url("/named.xml"), site.url("/index.xml"), site.url("/moved.xml")].map((url) => `Sitemap: ${url}`),
        ),
      "/index.xml": sitemap([hidden.url("/child.xml")], "sitemapindex"),
      "/moved.xml": redirect(hidden.url("/moved.xml")),
    });

    const result = await api.crawl(site.url(), { allowExternalLinks: true });

    expect(result).toMatchObject({ status: "completed", paths: ["/"] });
    expect(result.errors).toContainEqual(expect.objectContaining({ url: hidden.url("/linked"), error: REFUSAL.error }));
    expect(site.hits("/moved.xml")).toBe(1);
    expect(hidden.visits).toEqual([]);
  });

  it("is not reached through a redirect of robots.txt", async () => {
    const hidden = await startSite(anyPage);
    const site = await allowedSite({ "/robots.txt": redirect(hidden.url("/robots.txt")), "*": anyPage });

    expect(await api.crawl(site.url())).toMatchObject({ status: "completed" });
    expect(site.hits("/robots.txt")).toBeGreaterThan(0);
    expect(hidden.visits).toEqual([]);
  });
});

describe.concurrent("the operator's settings", () => {
  it("refuse loopback when no network is allowed", async (test) => {
    const closed = await ownCluster(test, { LONGLINE_ALLOW_NETWORKS: "" });
    const site = await startSite(anyPage);

    expect(await closed.api.post("/v2/scrape", { url: site.url() })).toMatchObject({ status: 403, body: REFUSAL });
    expect(site.visits).toEqual([]);
  });

  it("refuse a blocked domain even in an allowed network", async (test) => {
    const blocking = await ownCluster(test, { LONGLINE_BLOCKED_DOMAINS: "localhost" });
    const blocked = await startSite(anyPage, { host: "127.0.0.1" });
    const site = await startSite({ "/": redirect(`http://localhost:${blocked.port}/`) });

    expect(await blocking.api.post("/v2/scrape", { url: site.url() })).toMatchObject({
      status: 403,
      body: { code: "URL_BLOCKED", error: expect.stringContaining("LONGLINE_BLOCKED_DOMAINS") },
    });
    expect(blocked.visits).toEqual([]);
  });
});
