import { afterAll, describe, expect, it } from "vitest";
import { CALLER_KEY, inTurn, PROVIDERS, SERVER_KEY, startModelServer } from "../support/models.ts";
import { gate, refusingUrl, startSite, status } from "../support/site.ts";
import { query } from "../support/stores.ts";
import { clusterWithModel, PRODUCT, product, readsProducts, tablesHolding } from "./support.ts";

const { model: serverModel, cluster, api, client } = await clusterWithModel({ LONGLINE_LLM_TIMEOUT_SECONDS: "30" });
const own = await startModelServer({ reply: readsProducts, keys: [CALLER_KEY, undefined] });
afterAll(own.close);
const site = await startSite({ "/": product("Reel", 40), "/flaky": status(500) });

const ownModel = (provider = "openai") => ({
  llmProvider: provider,
  llmModel: own.config(provider).name,
  llmApiKey: CALLER_KEY,
  baseUrl: own.baseUrl(provider),
});
const formats = [{ type: "json", schema: PRODUCT }];

function scrape(options, reply = readsProducts) {
  own.reset();
  own.reply(reply);
  return client.scrape(site.url(), { formats, ...options });
}

describe.each(PROVIDERS)("a caller's own %s", (provider) => {
  it("is asked with the caller's key, in its own protocol", async () => {
    const document = await scrape(ownModel(provider));
    expect(document).toMatchObject({ json: { name: "Reel", price: 40 }, llmUsage: { provider, totalTokens: 120 } });
    expect("estimatedCostUsd" in document.llmUsage).toBe(
      ["anthropic", "openai", "openai-responses"].includes(provider),
    );
    expect(own.requests.map(({ key }) => key)).toEqual([CALLER_KEY]);
    expect(serverModel.requests).toEqual([]);
  });

  it.each([
    ["llm_rate_limited", { status: 429, headers: { "retry-after": "0" } }],
    ["llm_unavailable", { status: 503 }],
    ["llm_refused", { refusal: "No." }],
    ["llm_truncated", { truncated: '{"name": "Re' }],
    ["llm_invalid_output", ""],
  ])("gives %s, and the Markdown", async (code, reply) => {
    const document = await scrape(ownModel(provider), reply);
    expect(document).toMatchObject({
      markdown: expect.stringContaining("# Reel"),
      formatErrors: [{ format: "json", code }],
    });
  });

  it("turns down a wrong key, which is not repeated", async () => {
    const document = await scrape({ ...ownModel(provider), llmApiKey: "sk-wrong-0123456789abcdef" });
    expect(document.formatErrors).toMatchObject([{ code: "llm_unauthorized" }]);
    expect(JSON.stringify(document)).not.toMatch(/sk-wrong|cdef\b/);
  });
});

describe("a provider in trouble", () => {
  it("is asked again after a 429", async () => {
    const reply = inTurn({ status: 429, headers: { "retry-after": "0" } }, { json: { name: "Reel", price: 1 } });
    expect((await scrape(ownModel(), reply)).json).toEqual({ name: "Reel", price: 1 });
  });

  it("leaves a scrape its Markdown when the timeout comes", async () => {
    await client.scrape(site.url());
    const document = await scrape({ ...ownModel(), timeout: 2_000 }, { hang: true });
    expect(document).toMatchObject({
      markdown: expect.stringContaining("# Reel"),
      formatErrors: [{ code: "llm_timeout" }],
    });
  });

  it("is named when it cannot be reached, and is not asked for the other formats", async () => {
    const document = await scrape({
      ...ownModel(),
      formats: [...formats, "summary"],
      baseUrl: await refusingUrl("/v1"),
    });
    expect(document.formatErrors.map(({ code }) => code)).toEqual(["llm_unavailable", "llm_unavailable"]);
  });
});

describe("a caller's baseUrl", () => {
  it("never gets the server's key, even with none of its own", async () => {
    const document = await scrape({ baseUrl: own.baseUrl("openai"), llmProvider: "openai" });
    expect(document.json).toEqual({ name: "Reel", price: 40 });
    expect(JSON.stringify(own.requests)).not.toContain(SERVER_KEY);
  });

  it("is not followed to where it redirects", async () => {
    const elsewhere = await startSite({});
    const document = await scrape(ownModel(), { raw: "", status: 307, headers: { location: elsewhere.url("/v1") } });
    expect([document.formatErrors[0].code, elsewhere.visits]).toEqual(["llm_rejected", []]);
  });

  it("passes the address guard, by address and by name", async () => {
    const { api: strict } = await cluster.addGateway({ LONGLINE_ALLOW_NETWORKS: `${site.host}/32` });
    for (const baseUrl of [own.url, own.url.replace("127.0.0.1", "localhost")]) {
      const answer = await strict.post("/v2/scrape", { url: site.url(), formats, ...ownModel(), baseUrl });
      expect([answer.status, answer.body.code]).toEqual([403, "URL_BLOCKED"]);
    }
  });
});

describe("a caller's key", () => {
  const sealedKeys = async () =>
    (await query(cluster.databaseUrl, "select id from jobs where model_key is not null")).length;

  it("goes to the server's provider when it comes alone", async () => {
    await scrape({ llmApiKey: CALLER_KEY });
    expect(serverModel.requests.map(({ key }) => key)).toEqual([CALLER_KEY]);
  });

  it("is encrypted and never shown while its job runs, and erased when it ends", async () => {
    const held = gate();
    own.reply(held.hold(readsProducts));
    const job = await api.startCrawl(site.url(), { scrapeOptions: { formats, ...ownModel() } });
    await held.reached;
    for (const path of ["/v2/crawl/active", job.path, `/v1/jobs/${job.id}`, "/v1/jobs", "/v2/team/activity"]) {
      expect((await api.get(path)).text).not.toContain(CALLER_KEY);
    }
    expect([await tablesHolding(cluster.databaseUrl, CALLER_KEY), await sealedKeys()]).toEqual([[], 1]);
    expect(await tablesHolding(cluster.databaseUrl, own.url)).toEqual(["jobs"]);

    held.release();
    expect((await job.result()).documents[0].json.price).toBe(40);
    expect(await sealedKeys()).toBe(0);
  });

  it("is erased by a cancel too", async () => {
    own.reply({ hang: true });
    const job = await api.startBatch([site.url()], { formats, ...ownModel() });
    await job.cancel();
    expect(await sealedKeys()).toBe(0);
  });

  it("has to be sent again to reopen a batch, which never falls back on the server's", async () => {
    own.reply(readsProducts);
    const job = await api.startBatch([site.url(), site.url("/flaky")], { formats, ...ownModel() });
    await job.result();
    const more = { urls: [site.url("/?more")], appendToId: job.id };
    for (const refused of [await api.post("/v2/batch/scrape", more), await api.post(`/v1/jobs/${job.id}/retry`, {})]) {
      expect([refused.status, refused.text]).toEqual([409, expect.stringContaining("llmApiKey was erased")]);
    }

    await api.post("/v2/batch/scrape", { ...more, formats, ...ownModel() });
    expect((await job.result()).documents.filter((document) => document.json)).toHaveLength(2);
    expect([serverModel.requests, await sealedKeys()]).toEqual([[], 0]);
  });

  it("comes in a header, and not in the query, with a file of URLs", async () => {
    own.reply(readsProducts);
    const { llmApiKey, ...keyless } = ownModel();
    const upload = async (options, headers) => {
      const url = `${cluster.url}/v2/batch/scrape/urls?${new URLSearchParams({ options: JSON.stringify({ formats, ...options }) })}`;
      return (
        await fetch(url, { method: "POST", body: site.url(), headers: { "x-api-key": "test-key", ...headers } })
      ).json();
    };
    expect((await upload(ownModel())).error).toContain("x-llm-api-key");
    own.reset();
    await api.job(`/v2/batch/scrape/${(await upload(keyless, { "x-llm-api-key": llmApiKey })).id}`).result();
    expect(own.requests.map(({ key }) => key)).toEqual([CALLER_KEY]);
  });
});
