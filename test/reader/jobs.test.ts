import { describe, expect, it } from "vitest";
import { anyPage, gate, numbered, page, startSite, status } from "../support/site.ts";
import { ownCluster, sharedCluster } from "../support/suite.ts";
import { readerOf } from "./client.ts";

const { api, url } = await sharedCluster();
const { job, start } = readerOf(api);

const urlsOf = (results) => results.map(({ url }) => url);
const refusal = (status, code) => ({ status, body: { success: false, error: { code } } });

async function exported(path) {
  const response = await fetch(`${url}${path}/export`);
  const lines = (await response.text()).split("\n");
  expect(lines.pop()).toBe("");
  return { headers: Object.fromEntries(response.headers), results: lines.map((line) => JSON.parse(line)) };
}

describe.concurrent("a job's results", () => {
  it("come in the same order by skip, by next and in the export", async () => {
    const site = await startSite(anyPage);
    const urls = numbered(130).map(site.url);
    const batch = await start({ urls });
    const { results } = await batch.ended();
    expect(urlsOf(results).sort()).toEqual(urls.sort());

    const followed = [];
    for (let next = batch.path; next; ) {
      const { data, pagination } = (await api.get(next)).body;
      expect(pagination).toMatchObject({ total: 130, skip: followed.length, limit: 20 });
      followed.push(...data.results);
      next = pagination.next;
    }
    expect(followed).toEqual(results);
    expect(await exported(batch.path)).toMatchObject({
      results,
      headers: { "content-type": "application/x-ndjson", "x-job-status": "completed", "x-total-count": "130" },
    });
    expect(await batch.page("?skip=500")).toMatchObject({ data: { results: [] }, pagination: { hasMore: false } });
  });

  it("fill a page however large they are", async () => {
    const body = "A line of text.\n".repeat(70_000);
    const site = await startSite(({ path }) =>
      path === "/robots.txt" ? undefined : { headers: { "content-type": "text/plain" }, body },
    );
    const { results } = await (await start({ urls: numbered(12).map(site.url) })).ended();
    expect(results.map(({ markdown }) => markdown.length > 2 ** 20)).toEqual(Array(12).fill(true));
  });

  it("are readable on Firecrawl's routes", async () => {
    const site = await startSite(anyPage);
    const { id } = await start({ url: site.url(), maxPages: 1 });
    expect(await api.job(`/v2/crawl/${id}`).result()).toMatchObject({ status: "completed", paths: ["/"] });
  });
});

describe.concurrent("cancelling", () => {
  it("keeps finished pages, and is a conflict the second time", async () => {
    const held = gate();
    const site = await startSite({ "/": page("Home", ["/held"]), "/held": held.hold(anyPage) });
    const crawl = await start({ url: site.url(), maxDepth: 1 });
    await held.reached;
    expect((await crawl.page()).data).toMatchObject({
      status: "processing",
      completed: 1,
      total: 2,
      completedAt: null,
    });
    expect(await crawl.retry()).toMatchObject(refusal(409, "conflict"));

    expect((await crawl.cancel()).body).toEqual({ success: true, data: { id: crawl.id, status: "cancelled" } });
    held.release();
    expect(await crawl.ended()).toMatchObject({ status: "cancelled", results: [{ url: site.url() }] });
    expect(await crawl.cancel()).toMatchObject(refusal(409, "conflict"));
  });
});

describe.concurrent("retrying", () => {
  const starters = {
    Reader: (urls) => start({ urls }),
    Firecrawl: async (urls) => job((await api.startBatch(urls)).id),
  };

  it.each(Object.keys(starters))(
    "fetches only the failed URLs of a %s job, and replaces them in place",
    async (name) => {
      let isMended = false;
      const site = await startSite({
        "/busy": (visit) => (isMended ? anyPage(visit) : status(500)),
        "/cut": (visit, response) => (isMended ? anyPage(visit) : void response.destroy()),
        "*": anyPage,
      });
      const batch = await starters[name](["/busy", "/cut", "/fine"].map(site.url));
      const before = await batch.ended();
      expect(urlsOf(before.results.filter(({ error }) => error)).sort()).toEqual(["/busy", "/cut"].map(site.url));

      isMended = true;
      expect((await batch.retry()).body.data).toEqual({ id: batch.id, status: "processing", retrying: 2 });
      const after = await batch.ended();
      expect(after).toMatchObject({ status: "completed", total: 3, completed: 3 });
      expect(urlsOf(after.results)).toEqual(urlsOf(before.results));
      expect(after.results.map(({ statusCode, error }) => [statusCode, error])).toEqual(
        Array(3).fill([200, undefined]),
      );
      expect((await exported(batch.path)).results).toEqual(after.results);
      expect(site.hits("/fine")).toBe(1);
      expect(await batch.retry()).toMatchObject(refusal(400, "invalid_request"));
    },
  );
});

describe("the list of jobs", () => {
  it("is newest first, filtered by status and paged, and leaves out scrapes", async (test) => {
    const { api } = await ownCluster(test);
    const reader = readerOf(api);
    const held = gate();
    const site = await startSite({ "/held": held.hold(anyPage), "*": anyPage });
    const first = await reader.start({ urls: [site.url()] });
    const second = reader.job((await api.startCrawl(site.url())).id);
    const running = await reader.start({ urls: [site.url("/held")] });
    await Promise.all([first.ended(), second.ended()]);
    expect((await reader.read({ url: site.url() })).status).toBe(200);
    await held.reached;

    const list = async (path) => (await api.get(path)).body;
    const idsAt = async (path) => (await list(path)).data.map(({ id }) => id);
    expect(await idsAt("/v1/jobs")).toEqual([running.id, second.id, first.id]);
    expect(await idsAt("/v1/jobs?status=queued,processing")).toEqual([running.id]);
    expect(await idsAt("/v1/jobs?status=failed")).toEqual([]);

    const { data, pagination } = await list("/v1/jobs?status=completed&limit=1");
    expect({ data, pagination }).toMatchObject({ data: [{ id: second.id, mode: "crawl" }], pagination: { total: 2 } });
    expect(await list(pagination.next)).toMatchObject({ data: [{ id: first.id }], pagination: { hasMore: false } });
    held.release();
  });
});
