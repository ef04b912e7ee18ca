import { request } from "undici";
import { describe, expect, it } from "vitest";
import { anyPage, gate, numbered, page, slow, startSite } from "../support/site.ts";
import { ownCluster, sharedCluster } from "../support/suite.ts";
import { until } from "../support/wait.ts";

const API_KEY = "paging-test-key";
const cluster = await sharedCluster({ LONGLINE_API_KEY: API_KEY });
const { api } = cluster;

const urlsOf = (documents) => documents.map((document) => document.metadata.sourceURL);

describe.concurrent("reading a running job", () => {
  it("ends the chain of next links at what is stored now", async () => {
    const held = gate();
    const site = await startSite({
      "/": page("Home", [...numbered(4), "/held"]),
      "/held": held.hold(anyPage),
      "*": anyPage,
    });
    const job = await api.startCrawl(site.url());
    await job.waitFor(({ completed }) => completed === 5);

    const sizes = [];
    for (let next = `${job.path}?limit=2`; next && sizes.length < 10; ) {
      const { body } = await api.get(next);
      expect(body.status).toBe("scraping");
      expect(body.next).not.toBeNull();
      sizes.push(body.data.length);
      next = body.next;
    }

    expect(sizes).not.toContain(0);
    expect(sizes.reduce((sum, size) => sum + size)).toBe(5);
    expect(await job.status("?skip=5")).not.toHaveProperty("next");
    held.release();
    expect(await job.result()).toMatchObject({ status: "completed", completed: 6 });
  });

  it("gives 250 results in one lasting order, with no gap and no repeat, as they arrive", async () => {
    const secondHalf = gate();
    const site = await startSite((visit, response) =>
      visit.path.startsWith("/late/") ? secondHalf.hold(slow(10, anyPage))(visit, response) : anyPage(visit),
    );
    const urls = [...numbered(125, "/early/"), ...numbered(125, "/late/")].map((path) => site.url(path));
    const job = await api.startBatch(urls);

    const read = [];
    await until("the last result", async () => {
      let answer = await job.status(`?skip=${read.length}`);
      const ended = answer.status !== "scraping";
      read.push(...urlsOf(answer.data));
      while (answer.next) {
        answer = (await api.get(answer.next)).body;
        read.push(...urlsOf(answer.data));
      }
      if (read.length > 100) secondHalf.release();
      return ended;
    });

    expect(read.toSorted()).toEqual(urls.toSorted());
    expect(urlsOf(await job.documents())).toEqual(read);
    expect((await job.status()).data).toHaveLength(100);
  });
});

describe.concurrent("the links in an answer", () => {
  /** Starts a batch and reads its first result, sending `headers` as a proxy in front of the gateway would. */
  async function linksFrom(gateway, headers = {}) {
    const site = await startSite(anyPage);
    const call = async (path, options) => {
      const common = { authorization: `Bearer ${API_KEY}`, "content-type": "application/json" };
      return (await request(gateway.url + path, { ...options, headers: { ...common, ...headers } })).body.json();
    };
    const body = JSON.stringify({ urls: [site.url("/a"), site.url("/b")] });
    const { id, url } = await call("/v2/batch/scrape", { method: "POST", body });
    const path = `/v2/batch/scrape/${id}`;
    await gateway.api.job(path).result();
    const { next } = await call(`${path}?limit=1`);
    return { url, next, path };
  }

  function expectBase(base, { url, next, path }) {
    expect(url).toBe(base + path);
    expect(next.split("?")[0]).toBe(base + path);
    expect(new URL(next).searchParams.get("skip")).toBe("1");
  }

  it("are plain HTTP, with the port, when that is how the client came", async () => {
    expectBase(cluster.url, await linksFrom(cluster));
  });

  it("carry the scheme and host that a TLS proxy reports", async () => {
    const links = await linksFrom(cluster, { host: "longline.test:8443", "x-forwarded-proto": "https" });

    expectBase("https://longline.test:8443", links);
  });

  it("start with LONGLINE_PUBLIC_URL when it is set", async (test) => {
    const base = "https://longline.test/api";
    const proxied = await ownCluster(test, { LONGLINE_API_KEY: API_KEY, LONGLINE_PUBLIC_URL: base });

    expectBase(base, await linksFrom(proxied));
  });
});
