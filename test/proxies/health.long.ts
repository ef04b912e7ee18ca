import { afterAll, describe, expect, it } from "vitest";
import { startProxy, trustProxies } from "../support/proxy.ts";
import {
  anyPage,
  closeSites,
  file,
  freshHost,
  linked,
  numbered,
  page,
  redirect,
  refusingUrl,
  startSite,
} from "../support/site.ts";
import { LONG_TIMEOUT, ownCluster } from "../support/suite.ts";
import { ENGINES, listOf, watchedSite } from "./setup.ts";

afterAll(trustProxies());
afterAll(closeSites);

async function setUp(test, schemes, env = {}, workers = ["fetcher", "renderer"]) {
  const proxies = await Promise.all(schemes.map((scheme) => startProxy(scheme)));
  for (const proxy of proxies) test.onTestFinished(proxy.close);
  const settings = { LONGLINE_PROXIES: listOf(proxies), LONGLINE_PROXY_REST_SECONDS: "600", ...env };
  // These tests ask for one URL again and again, and each request has to reach a proxy.
  const cluster = await ownCluster(test, { ...settings, LONGLINE_CACHE_MEGABYTES: "0" }, { workers });
  return { proxies, cluster, api: cluster.api };
}

describe("a proxy", LONG_TIMEOUT, () => {
  it.for(["http", "https", "socks5"])(
    "of kind %s carries both engines to HTTP and HTTPS sites, but to nothing barred",
    async (scheme, test) => {
      const host = freshHost();
      const {
        api,
        proxies: [proxy],
      } = await setUp(test, [scheme], { LONGLINE_ALLOW_NETWORKS: `${host}/32` });
      const barred = await startSite(anyPage, { host: "127.0.0.1" });
      const ways = { "/address": redirect(barred.url()), "/name": redirect(`http://localhost:${barred.port}/`) };

      for (const https of [false, true]) {
        const site = await watchedSite((visit) => ways[visit.path] ?? anyPage(visit), { host, https });
        for (const [renderedWith, options] of ENGINES) {
          const { documents, errors } = await api.batch(["/", "/address", "/name"].map(site.url), {
            ...options,
            skipTlsVerification: true,
          });
          expect(documents).toMatchObject([{ metadata: { statusCode: 200, renderedWith } }]);
          expect(errors.map(({ error }) => error)).toEqual(
            Array(2).fill(expect.stringContaining("a loopback address")),
          );
        }
        expect(site.exits()).toEqual([proxy.exit]);
      }
      expect(barred.visits).toEqual([]);
    },
  );

  for (const [engine, options] of ENGINES) {
    it.for([
      ["dies", "close"],
      ["answers 407", "revokeLogin"],
    ])(`that %s loses its crawl to another at no cost, in ${engine}`, async ([, breakIt], test) => {
      const { api, proxies } = await setUp(test, ["http", "http"], { LONGLINE_FETCH_ATTEMPTS: "1" });
      const pages = linked({ "/": ["/a"], "/a": ["/b"], "/b": [] });
      const site = await watchedSite(({ path, nth }) => {
        if (path === "/a" && nth === 1) proxies.find(({ exit }) => exit === site.sources[0])[breakIt]();
        return pages[path];
      });
      const { paths, errors } = await api.crawl(site.url(), { sitemap: "skip", scrapeOptions: options });

      expect([paths, errors]).toEqual([["/", "/a", "/b"], []]);
      expect(site.exits().sort()).toEqual(proxies.map(({ exit }) => exit).sort());
      expect(site.sources.lastIndexOf(site.sources[0]) + 1).toBe(site.sources.indexOf(site.exits()[1]));
    });
  }

  it("that dies while a page loads its script leaves no half-drawn page", async (test) => {
    const { api, proxies } = await setUp(test, ["http", "http"]);
    const site = await watchedSite(({ path, nth }) => {
      if (path !== "/app.js") return `${page("Home")}<script src="/app.js"></script>`;
      if (nth === 1) proxies.find(({ exit }) => exit === site.sources[0]).close();
      return file("text/javascript", 'document.querySelector("p").append(" Drawn by script.")');
    });
    expect((await api.scrape(site.url(), { waitFor: 1 })).markdown).toContain("Drawn by script.");
    expect(site.exits()).toHaveLength(2);
  });

  it("that failed one worker is left alone by another", async (test) => {
    const {
      api,
      cluster,
      proxies: [bad, good],
    } = await setUp(test, ["socks5", "http"], {}, []);
    bad.revokeLogin();
    const site = await watchedSite(anyPage);
    const first = await cluster.spawn("fetcher");
    while (bad.refusals() === 0) await api.scrape(site.url());
    await first.kill("SIGTERM");

    await cluster.startWorker("fetcher");
    await Promise.all(numbered(20).map((path) => api.scrape(site.url(path))));
    expect([bad.refusals(), site.exits()]).toEqual([1, [good.exit]]);
  });

  it("is tried again after its pause", async (test) => {
    const {
      api,
      proxies: [bad],
    } = await setUp(test, ["socks5", "http"], { LONGLINE_PROXY_REST_SECONDS: "0.1" }, ["fetcher"]);
    bad.revokeLogin();
    const site = await watchedSite(anyPage);
    await expect.poll(() => api.scrape(site.url()).then(bad.refusals), { timeout: 50_000 }).toBeGreaterThan(1);
  });

  it("is not rested for a site that is down", async (test) => {
    const { api } = await setUp(test, ["http", "socks5"]);
    const url = (await refusingUrl()).replace("http:", "https:");
    for (const [, options] of ENGINES) {
      const { body } = await api.post("/v2/scrape", { url, ...options });
      expect(body.error).toContain(`could not reach ${new URL(url).host}`);
    }
  });
});

it(
  "with every proxy down gives a proxy error, never a direct request, and shows no login anywhere",
  LONG_TIMEOUT,
  async (test) => {
    const { api, cluster, proxies } = await setUp(test, ["http", "socks5", "http"], {}, []);
    const workers = await Promise.all([cluster.spawn("fetcher"), cluster.spawn("renderer")]);
    const site = await watchedSite(() => page("Home"));
    const said = await Promise.all(ENGINES.map(([, options]) => api.scrape(site.url(), options)));
    const requestsBefore = site.visits.length;
    proxies[0].revokeLogin();
    proxies[1].revokeLogin();
    proxies[2].close();

    for (const [, options] of ENGINES) {
      const scrape = await api.post("/v2/scrape", { url: site.url(), ...options });
      expect(scrape).toMatchObject({ status: 500, body: { code: "SCRAPE_PROXY_ERROR" } });
      const crawl = await api.crawl(site.url(), { scrapeOptions: options });
      expect(crawl.errors).toMatchObject([{ error: expect.stringMatching(/^The proxy [\d.:]+ failed/) }]);
      said.push(scrape.text, crawl);
    }
    const read = await api.post("/v1/read", { url: site.url() });
    expect(read).toMatchObject({ status: 502, body: { error: { code: "upstream_unavailable" } } });
    expect(site.visits).toHaveLength(requestsBefore);

    const logs = workers.map((worker) => worker.output()).join("");
    expect(logs).toContain("proxy is rested");
    const probes = [...logs.matchAll(/"url":"(http:[^"]+)"/g)].map(([, url]) => url);
    expect(probes).toHaveLength(2);
    const metrics = await Promise.all(
      [cluster.url, ...probes].map(async (url) => (await api.get(`${url}/metrics`)).text),
    );
    const everything = JSON.stringify([said, read.text, logs, metrics, site.visits]);
    for (const { secret } of proxies) expect(everything).not.toContain(secret);
  },
);
