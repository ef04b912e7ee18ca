import { randomBytes } from "node:crypto";
import { describe, expect, it } from "vitest";
import { anyPage, file, gate, numbered, page, startSite, status } from "../support/site.ts";
import { countRows, withRedis } from "../support/stores.ts";
import { ownCluster, sharedCluster } from "../support/suite.ts";
import { sleep, until } from "../support/wait.ts";

const { api } = await sharedCluster();

const stringsIn = (value) =>
  typeof value === "object" && value ? Object.entries(value).flat().flatMap(stringsIn) : [String(value)];
const unstorable = (value) => stringsIn(value).filter((text) => text.includes("\0") || !text.isWellFormed());

describe.concurrent("text that Postgres cannot hold", () => {
  it.each([
    ["NUL in HTML", '<title>be\0fore</title><meta name="a\0b" content="c\0d"><p>be\0fore <a href="/\0">after</a></p>'],
    ["references to NUL and a surrogate", "<title>&#0;&#xD800;</title><p>&#0;&#xD800; after</p>"],
    [
      "a lone surrogate in UTF-16",
      file("text/html", Buffer.from("\uFEFF<title>\uD800</title><p>\uDC00 after", "utf16le")),
    ],
    ["NUL in plain text", file("text/plain", `${"Plain words. ".repeat(200)}\0 after`)],
  ])("is stored cleaned: %s", async (_kind, answer) => {
    const site = await startSite({ "/": answer });

    const result = await api.batch([site.url()], { formats: ["markdown", "html", "rawHtml", "links"] });

    expect(result).toMatchObject({ status: "completed", completed: 1, errors: [] });
    expect(result.documents[0].markdown).toContain("after");
    expect(unstorable(result.documents)).toEqual([]);
  });

  it("does not sink a batch when it is in a URL, an option or an error", async () => {
    const site = await startSite({ "/fine": page("Fine"), "*": (_visit, response) => void response.destroy() });
    const urls = [site.url("/nul\0here"), site.url("/half\uD800"), site.url("/fine")];

    const { body } = await api.post("/v2/batch/scrape", { urls, origin: "nul\0\uD800" });
    const result = await api.job(`/v2/batch/scrape/${body.id}`).result();

    expect(result).toMatchObject({ status: "completed", paths: ["/fine"] });
    expect([...result.errors, ...(body.invalidURLs ?? [])]).toHaveLength(2);
    expect(unstorable(result.errors)).toEqual([]);
  });

  it("is not confused with its escape, written out in six characters", async () => {
    const text = String.raw`\u0000 and \ud800`;
    const site = await startSite({ "/": `<title>${text}</title><pre><code>${text}</code></pre>` });

    const [document] = (await api.batch([site.url()])).documents;

    expect(document.metadata.title).toBe(text);
    expect(document.markdown).toContain(text);
  });

  it("includes a URL too long for an index, which is crawled like any other", async () => {
    const path = `/${randomBytes(1_950).toString("hex")}`;
    const site = await startSite({ "/": page("Home", [path, "/short"]), "*": anyPage });

    expect(await api.crawl(site.url())).toMatchObject({ status: "completed", paths: ["/", path, "/short"].sort() });
  });
});

describe.concurrent("Redis", () => {
  it("is never sent a page's body, by a crawl or by a scrape", async (test) => {
    const cluster = await ownCluster(test);
    const paths = numbered(40);
    // Random, so that a body is still large if it is compressed on its way.
    const large = () => `<title>Large</title><p>needle ${randomBytes(75_000).toString("base64")}</p>`;
    const site = await startSite({ "/": page("Home", paths), "/robots.txt": status(404), "*": large });

    await withRedis(cluster.redisUrl, async (redis) => {
      const monitor = await redis.monitor();
      test.onTestFinished(() => monitor.disconnect());
      const sent = [];
      // The only long value that Redis may hold is a Lua script's source.
      monitor.on("monitor", (_time, [name, ...args]) => sent.push(...args.slice(/^eval$/i.test(name) ? 1 : 0)));

      expect((await cluster.api.crawl(site.url(), { sitemap: "skip" })).completed).toBe(41);
      expect((await cluster.api.scrape(site.url("/one"))).markdown).toContain("needle");
      await redis.echo("the end");
      await until("the monitor to catch up", () => sent.includes("the end"));

      expect(sent.length).toBeGreaterThan(paths.length);
      expect(sent.filter((text) => text.includes("needle") || text.length > 20_000)).toHaveLength(0);
    });
  });

  it("keeps nothing of a job that has ended or been cancelled", async (test) => {
    const cluster = await ownCluster(test, {}, { workers: ["courier"] });
    const site = await startSite({ "/": page("Home", numbered(10)), "*": anyPage });
    const paused = await startSite(() => status(429, { "retry-after": "600" }));
    const ended = await cluster.api.startCrawl(site.url());
    const cancelled = await cluster.api.startBatch(numbered(50).map((path) => paused.url(path)));
    const keysOf = (job) => withRedis(cluster.redisUrl, (redis) => redis.keys(`*${job.id}*`));
    // A job has keys only until a fetcher takes its wake-up, so they are looked for before one starts.
    for (const job of [ended, cancelled]) expect(await keysOf(job)).not.toEqual([]);
    await cluster.startWorker("fetcher");
    await until("the batch to meet its site's pause", () => paused.visits.length > 0);

    await Promise.all([ended.result(), cancelled.cancel()]);

    let left = [];
    await until(
      () => `these keys to go: ${left.join(" ")}`,
      async () => {
        left = (await Promise.all([ended, cancelled].map(keysOf))).flat();
        return left.length === 0;
      },
      30_000,
    );
  });
});

describe.concurrent("LONGLINE_RETENTION_HOURS", () => {
  it("spares a crawl for as long as it runs, and deletes every row some time after it ends", async (test) => {
    const retentionMs = 3_600;
    const cluster = await ownCluster(test, { LONGLINE_RETENTION_HOURS: String(retentionMs / 3_600_000) });
    const held = gate();
    const site = await startSite({ "/": page("Home", ["/held"]), "/held": held.hold(anyPage), "*": anyPage });
    const rowsIn = (table) => countRows(cluster.databaseUrl, table);
    const running = await cluster.api.startCrawl(site.url());
    await held.reached;

    // A younger job that expires shows that the clean-up has passed the older one by.
    const younger = await cluster.api.startBatch([site.url("/quick")]);
    await sleep(retentionMs);
    await until("the younger job to be deleted", async () => (await rowsIn("jobs")) === 1);
    expect((await cluster.api.get(younger.path)).status).toBe(404);
    expect(await running.status()).toMatchObject({ status: "scraping", data: [{ metadata: { title: "Home" } }] });

    held.release();
    expect(await running.waitFor((job) => job.status !== "scraping")).toMatchObject({
      status: "completed",
      completed: 2,
    });
    await until("the crawl to be deleted", async () => (await rowsIn("jobs")) === 0);
    expect(await Promise.all(["pages", "results", "lanes"].map(rowsIn))).toEqual([0, 0, 0]);
    expect((await cluster.api.get(running.path)).status).toBe(404);
  });
});
