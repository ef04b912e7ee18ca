import { randomUUID } from "node:crypto";
import { describe, expect, it } from "vitest";
import { anyPage, file, hang, numbered, refusingUrl, startSite } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";

const { url: apiUrl, api } = await sharedCluster();

describe.concurrent("a scrape that gives no document", () => {
  it("tells a refusal, a failed TLS handshake, a timeout and a binary file apart", async () => {
    const site = await startSite({
      "/hangs": hang,
      "/archive": file("application/zip", Buffer.from("PK\x03\x04\0\0\0\0")),
    });
    const answers = await Promise.all([
      api.post("/v2/scrape", { url: await refusingUrl() }),
      api.post("/v2/scrape", { url: site.url().replace("http:", "https:") }),
      api.post("/v2/scrape", { url: site.url("/hangs"), timeout: 500 }),
      api.post("/v2/scrape", { url: site.url("/archive") }),
    ]);
    expect(answers.map(({ status, body }) => [status, body.success, body.code])).toEqual([
      [500, false, "SCRAPE_SITE_ERROR"],
      [500, false, "SCRAPE_SSL_ERROR"],
      [408, false, "SCRAPE_TIMEOUT"],
      [500, false, "SCRAPE_UNSUPPORTED_FILE_ERROR"],
    ]);
  });
});

describe.concurrent("a job id", () => {
  it.each(["7c9e6679-7425-40de-944b-e07fc1f90ae7", "nonsense", "%00", "%ED%A0%80", "'"])(
    "%s is a 404 on every job route",
    async (id) => {
      const path = `/v2/crawl/${id}`;
      for (const answer of [await api.get(path), await api.get(`${path}/errors`), await api.request("DELETE", path)]) {
        expect(answer).toMatchObject({
          status: 404,
          body: { success: false, code: "NOT_FOUND", errorCode: "not_found" },
        });
        expect(answer.headers.get("x-request-id")).toMatch(/^[\da-f-]{36}$/);
      }
    },
  );

  it("of a scrape or a map is a 404 too", async () => {
    const site = await startSite(anyPage);
    for (const id of [(await api.scrape(site.url())).metadata.scrapeId, (await api.map(site.url())).id]) {
      expect((await api.get(`/v2/batch/scrape/${id}`)).status).toBe(404);
    }
  });

  it("that is not a batch's cannot be appended to", async () => {
    const site = await startSite(anyPage);
    for (const appendToId of [randomUUID(), (await api.startCrawl(site.url())).id]) {
      expect((await api.post("/v2/batch/scrape", { urls: [site.url("/extra")], appendToId })).status).toBe(404);
    }
    expect(site.hits("/extra")).toBe(0);
  });
});

describe.concurrent("a job with 1,200 errors", () => {
  it("points to them from its status, and lists each once", async () => {
    const site = await startSite({ "*": file("application/zip", Buffer.from("PK\x03\x04\0\0\0\0")) });
    const urls = numbered(1_200).map(site.url);
    const job = await api.startBatch(urls);
    const { total, errors } = await job.result();
    expect([total, errors.map(({ url }) => url).sort()]).toEqual([0, urls.toSorted()]);
    expect(await job.status()).toMatchObject({ warning: expect.stringContaining(`${apiUrl}${job.path}/errors`) });
  });
});

describe.concurrent("a NUL or a lone surrogate", () => {
  it.each(["\0", "\ud800"])("%j is refused where it would be stored, and harmless elsewhere", async (char) => {
    const site = await startSite(anyPage);
    const crawl = (options: object) =>
      api.post("/v2/crawl", { url: site.url(), ...options }, { "x-idempotency-key": randomUUID() });
    for (const options of [
      { url: site.url(`/${char}`) },
      { includePaths: [char] },
      { robotsUserAgent: char },
      { scrapeOptions: { includeTags: [`a${char}`] } },
      { scrapeOptions: { headers: { [char]: char } } },
    ]) {
      expect((await crawl(options)).status).toBe(400);
    }
    expect((await crawl({ origin: char, [char]: char })).status).toBe(200);
    expect((await api.batch([site.url(`/${char}`), site.url("/fine")])).paths).toEqual(["/fine"]);
  });
});

describe.concurrent("the largest values that are accepted", () => {
  it("can be stored and run", async () => {
    const site = await startSite(anyPage);
    const options = { limit: 1e9, maxDiscoveryDepth: 10_000, maxDepth: 10_000, maxConcurrency: 2 ** 40 };
    expect(await api.crawl(site.url(), { ...options, scrapeOptions: { timeout: 300_000 } })).toMatchObject({
      status: "completed",
      paths: ["/"],
    });
  });
});
