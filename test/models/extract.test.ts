import { afterAll, describe, expect, it } from "vitest";
import { createApi } from "../support/api.ts";
import { startReceiver } from "../support/receiver.ts";
import { startSearxng } from "../support/searxng.ts";
import { linked, page, refusingUrl, startSite } from "../support/site.ts";
import { query } from "../support/stores.ts";
import { createTeam } from "../support/teams.ts";
import { until } from "../support/wait.ts";
import { clusterWithModel, PRODUCT, product, readsProducts } from "./support.ts";

const listsProducts = (request) => {
  const { json } = readsProducts(request);
  return { json: { products: json.price ? [json] : [] } };
};
const schema = { type: "object", properties: { products: { type: "array", items: PRODUCT } }, required: ["products"] };

const [searxng, receiver] = await Promise.all([startSearxng(), startReceiver()]);
afterAll(() => Promise.all([searxng.close(), receiver.close()]));
const { model, cluster, api, client } = await clusterWithModel(
  { LONGLINE_SEARXNG_URL: searxng.url, LONGLINE_ZERO_RETENTION_GRACE_SECONDS: "0.1" },
  { reply: listsProducts },
);
const site = await startSite({
  "/shop/": page("Shop", ["/shop/reel", "/shop/hook", "/about"]),
  "/shop/reel": product("Reel", 40),
  "/shop/hook": product("Hook", 2),
  "/about": product("The firm", 1_000_000),
  "/rod": product("Rod", 75),
});
const [REEL, HOOK, ROD] = [
  { name: "Reel", price: 40 },
  { name: "Hook", price: 2 },
  { name: "Rod", price: 75 },
];

async function extract(request, sdk = client) {
  const { id } = await sdk.startExtract(request);
  return until("the extract job", () => sdk.getExtractStatus(id).then((job) => job.status !== "processing" && job));
}

describe("an extract job", () => {
  it("merges its URLs and its sites, and says where each value came from", async () => {
    const urls = [site.url("/rod"), site.url("/shop/*")];
    const job = await client.extract({ urls, schema, showSources: true, pollInterval: 1, webhook: receiver.url() });
    expect(job).toMatchObject({
      status: "completed",
      data: { products: [ROD, HOOK, REEL] },
      creditsUsed: 4,
      tokensUsed: 480,
    });
    expect(job.sources).toEqual({
      "products[0]": [site.url("/rod")],
      "products[1]": [site.url("/shop/hook")],
      "products[2]": [site.url("/shop/reel")],
    });
    expect([site.hits("/about"), job.warning]).toEqual([0, undefined]);

    await receiver.waitFor("completed");
    expect(receiver.accepted().map(({ body }) => body.type)).toEqual(["extract.started", "extract.completed"]);
    expect(receiver.accepted("completed")[0].body).toMatchObject({
      id: job.id,
      data: [{ success: true, data: job.data }],
    });
    expect((await api.get("/v1/jobs")).body.pagination.total).toBe(0);
  });

  it("answers Firecrawl's v1 client and fastCRW", async () => {
    const urls = [site.url("/rod"), await refusingUrl()];
    expect(await client.v1.extract(urls, { schema })).toMatchObject({
      data: { products: [ROD] },
      warning: expect.stringContaining("1 of 2"),
    });

    const { body } = await api.post("/v1/extract", { urls, schema });
    expect(body).toMatchObject({ success: true, status: "processing", urls: 2 });
    const job = await until("the job", () =>
      api.get(`/v1/extract/${body.id}`).then((answer) => answer.body.results && answer.body),
    );
    expect(job.results).toEqual([
      { url: urls[0], status: "completed", data: { products: [ROD] } },
      { url: urls[1], status: "failed", error: expect.stringContaining("refused"), errorCode: "connection_failed" },
    ]);
  });

  it("lets each page give only a part of what the schema requires", async () => {
    model.reply(({ data }) => ({ json: data.includes("Reel") ? { name: "Reel" } : { name: null, price: 2 } }));
    const job = await extract({ urls: [site.url("/shop/reel"), site.url("/shop/hook")], schema: PRODUCT });
    expect([job.data, job.sources, model.requests.length]).toEqual([{ name: "Reel", price: 2 }, undefined, 2]);
  });

  it("fails with the provider's code, and says so by webhook", async () => {
    model.reply({ status: 402, message: "Insufficient Balance" });
    const job = await extract({
      urls: [site.url("/rod")],
      prompt: "Products",
      webhook: { url: receiver.url(), events: ["failed"] },
    });
    expect(job).toMatchObject({
      success: true,
      status: "failed",
      code: "LLM_QUOTA_EXCEEDED",
      results: [{ status: "failed" }],
    });
    expect((await receiver.waitFor("failed"))[0].body).toMatchObject({
      type: "extract.failed",
      success: false,
      error: job.error,
    });
  });

  it("finds a site whose first page has no slash, and does not cache it under the other name", async () => {
    const own = await startSite({ "/shop": page("Shop", ["/shop/reel"]), "/shop/reel": product("Reel", 40) });
    expect(await extract({ urls: [own.url("/shop/*")], schema })).toMatchObject({
      data: { products: [REEL] },
      results: [{ status: "completed" }, {}],
    });
    expect((await api.scrape(own.url("/shop/"))).metadata.statusCode).toBe(404);
  });

  it("says when a site has more pages than its limit", async () => {
    const { body } = await api.post("/v2/extract", { urls: [site.url("/shop/*")], schema, limit: 2 });
    const job = await until("the job", () => client.getExtractStatus(body.id).then((found) => found.data && found));
    expect([job.results.length, job.warning]).toEqual([2, expect.stringContaining("limit of 2 pages")]);
  });

  it("finds its pages by searching for the prompt", async () => {
    searxng.answer([{ url: site.url("/rod"), title: "Rod" }]);
    expect((await extract({ prompt: "fishing rods", schema })).data).toEqual({ products: [ROD] });
    const both = await extract({
      urls: [site.url("/shop/reel")],
      prompt: "fishing rods",
      schema,
      enableWebSearch: true,
    });
    expect([both.data, searxng.requests[0].query]).toEqual([{ products: [REEL, ROD] }, "fishing rods"]);
  });

  it("is cancelled together with its parts", async () => {
    model.reply({ hang: true });
    const { id } = await client.startExtract({ urls: [site.url("/shop/*")], schema });
    await until("the model to be asked", () => model.active() > 0);
    expect((await api.request("DELETE", `/v2/extract/${id}`)).body.status).toBe("cancelled");
    expect((await client.getExtractStatus(id)).status).toBe("cancelled");
    expect(await query(cluster.databaseUrl, "select from jobs where ended_at is null")).toEqual([]);
    await until("the calls to end", () => model.active() === 0);
  });

  it("is refused whole without the credits, and counts as one running job", async () => {
    const team = await createTeam(cluster, { creditLimit: 3, maxRunningJobs: 1 });
    const theirs = createApi(cluster.url, team.key);
    const many = await theirs.post("/v2/extract", {
      urls: ["/1", "/2", "/3", "/4"].map((path) => site.url(path)),
      schema,
    });
    expect(many.status).toBe(402);

    model.reply({ hang: true });
    const first = await theirs.post("/v2/extract", { urls: [site.url("/rod"), site.url("/shop/*")], schema, limit: 1 });
    const second = await theirs.post("/v2/extract", { urls: [site.url("/rod")], schema });
    expect([first.status, second.body.code]).toEqual([200, "CONCURRENCY_LIMITED"]);
    await theirs.request("DELETE", `/v2/extract/${first.body.id}`);
    await until("the calls to end", () => model.active() === 0);
  });

  it("shares a small balance among its sites", async () => {
    const theirs = createApi(cluster.url, (await createTeam(cluster, { creditLimit: 5 })).key);
    const { body } = await theirs.post("/v2/extract", {
      urls: [site.url("/shop/*"), site.url("/shop/reel/*"), site.url("/rod")],
      schema,
    });
    expect(body.warning).toContain("lowered to 2 pages");
    await until("the job", async () => (await theirs.get(`/v2/extract/${body.id}`)).body.status === "completed");
  });

  it("is erased with its parts once read, if it is to retain nothing", async () => {
    const { body } = await api.post("/v2/extract", { urls: [site.url("/rod")], schema, zeroDataRetention: true });
    await until("the job", () => client.getExtractStatus(body.id).then((job) => job.data));
    const left = `select from jobs where '${body.id}' in (id, parent_id) union all select from outputs where job_id = '${body.id}'`;
    await until("it to be erased", async () => (await query(cluster.databaseUrl, left)).length === 0);
    expect((await api.get(`/v2/extract/${body.id}`)).status).toBe(404);
  });
});

describe("a crawl's prompt", () => {
  const blog = () =>
    startSite(linked({ "/": ["/blog/a", "/blog/b", "/shop"], "/blog/a": [], "/blog/b": [], "/shop": [] }));
  const plan = { includePaths: ["^/blog/"], limit: 1 };

  it("is previewed, by a model that has seen the site's links", async () => {
    const own = await blog();
    model.reply({ json: { ...plan, excludePaths: ["("], webhook: "http://elsewhere.test" } });
    const preview = await client.crawlParamsPreview(own.url(), "One post of the blog");
    expect(preview).toEqual({ url: own.url(), ...plan, warning: expect.stringContaining("excludePaths") });
    expect(model.requests[0].data).toContain(own.url("/blog/a"));
    expect(own.pagePaths()).toEqual(["/"]);
    expect(await query(cluster.databaseUrl, "select from jobs where kind = 'ask'")).toEqual([]);
  });

  it("fills only the options that were left unset", async () => {
    const own = await blog();
    model.reply({ json: plan });
    const { id } = await client.startCrawl(own.url(), { prompt: "The blog", limit: 5 });
    expect((await api.job(`/v2/crawl/${id}`).result()).paths).toEqual(["/blog/a", "/blog/b"]);
  });

  it("is planned and charged once under an idempotency key, which a failure leaves free", async () => {
    const own = await blog();
    const start = () =>
      api.post("/v2/crawl", { url: own.url(), prompt: "The blog" }, { "x-idempotency-key": "planned" });
    model.reply({ refusal: "No." });
    expect((await start()).status).toBe(422);
    model.reply({ json: plan });
    const { body } = await start();
    await api.job(`/v2/crawl/${body.id}`).result();
    const used = async () => (await api.get("/v1/usage/credits")).body.data.used;
    const before = await used();
    model.reply({ json: { limit: 2 } });
    expect([(await start()).body, await used(), body.promptGeneratedOptions]).toEqual([body, before, plan]);
  });

  it.each([
    [429, "LLM_RATE_LIMITED", { status: 429, headers: { "retry-after": "0" } }],
    [422, "LLM_REFUSED", { refusal: "No." }],
    [408, "LLM_TIMEOUT", { hang: true }],
  ])("starts no crawl, and answers %i %s, when the model fails", async (status, code, reply) => {
    const own = await blog();
    model.reply(reply);
    const answer = await api.post("/v2/crawl", {
      url: own.url(),
      prompt: "The blog",
      scrapeOptions: { timeout: reply.hang ? 800 : 30_000 },
    });
    expect([answer.status, answer.body.code, own.hits("/shop")]).toEqual([status, code, 0]);
  });
});
