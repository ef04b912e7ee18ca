import { afterAll, beforeEach, describe, expect, it } from "vitest";
import * as sdk from "../../packages/client/src/index.ts";
import { CALLER_KEY, startModelServer } from "../support/models.ts";
import { startReceiver } from "../support/receiver.ts";
import { SEARXNG_ERRORS, startSearxng } from "../support/searxng.ts";
import { anyPage, gate, hang, numbered, page, refusingUrl, startSite } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { createTeam } from "../support/teams.ts";
import { sleep, until } from "../support/wait.ts";
import { startFlakyProxy } from "./flaky-proxy.ts";

const reply = ({ task, data }) => (task === "extract" ? { json: { title: /^# (.+)$/m.exec(data)[1] } } : "Yes [1].");
const [model, searxng, receiver] = [await startModelServer({ reply }), await startSearxng(), await startReceiver()];
afterAll(() => Promise.all([model.close(), searxng.close(), receiver.close()]));

const apiKey = "the-sdk-test-key-0123456789";
const cluster = await sharedCluster({
  ...{ LONGLINE_API_KEY: apiKey, LONGLINE_WEBHOOK_ALLOW_NETWORKS: "127.0.0.0/8", LONGLINE_SEARXNG_URL: searxng.url },
  ...model.env(),
});
const connect = (options = {}) => new sdk.Longline({ baseUrl: cluster.url, apiKey, retryBaseMs: 5, ...options });
const client = connect();
const site = await startSite(anyPage);
const url = site.url("/one");
const hits = [{ url, title: "One", content: "The first." }];
beforeEach(() => {
  model.reset();
  searxng.answer(hits);
});

const QUICKLY = { pollMs: 20 };
const schema = { type: "object", properties: { title: { type: "string" } } };
const monitorOf = (urls = [url]) => ({
  name: "A watch",
  schedule: { cron: "7 7 29 2 *" },
  targets: [{ type: "scrape", urls }],
});
const failureOf = (work) => work.then(expect.unreachable, (error) => error);

async function through(faults, options = {}) {
  const { url: baseUrl, seen } = await startFlakyProxy(cluster.url, faults);
  return { flaky: connect({ baseUrl, ...options }), seen };
}

async function verified({ raw: body, headers }) {
  const { secret } = (await cluster.api.get("/v1/webhooks/secret")).body.data;
  return sdk.verifyWebhook({ body, headers, secret });
}

describe("a model's formats", () => {
  it("come with a scrape", async () => {
    const formats = [{ type: "json", schema }, "summary", "changeTracking"];
    expect(await client.scrape({ url, formats })).toMatchObject({
      ...{ json: { title: "/one" }, summary: "Yes [1].", changeTracking: { changeStatus: "new" } },
      llmUsage: { totalTokens: 240 },
    });
  });

  it("come with a read, from the caller's own model", async () => {
    const { data } = await client.read({ url, extract: { schema }, llmApiKey: CALLER_KEY });
    expect(data).toMatchObject({ extracted: { title: "/one" }, metadata: { extraction: { totalTokens: 120 } } });
    expect(model.requests).toMatchObject([{ key: CALLER_KEY }]);
  });
});

describe("search", () => {
  it("gives hits, scraped and charged once though the first response is lost", async () => {
    const { key } = await createTeam(cluster, { creditLimit: 100 });
    const { flaky, seen } = await through(["lose"], { apiKey: key });
    const result = await flaky.search({ query: "one", summarizeResults: true });
    expect(result.data.web).toMatchObject([{ url, description: "The first.", summary: "Yes [1]." }]);
    expect([seen.length, model.requests.length]).toEqual([2, 1]);
    expect((await flaky.credits()).used).toBe(result.creditsUsed);
  });

  it("gives a cited answer, which is made once though the first response is lost", async () => {
    const { flaky, seen } = await through([{ status: 429 }, "lose"]);
    const result = await flaky.search({ query: "one", answer: true });
    expect(result).toMatchObject({ answer: "Yes [1].", citations: [{ url, position: 1 }] });
    expect([seen.length, model.requests.length]).toEqual([3, 1]);
  });

  it("is not repeated when the provider fails", async () => {
    searxng.answer(() => SEARXNG_ERRORS.limited);
    const { flaky, seen } = await through([]);
    expect(await failureOf(flaky.search({ query: "one" }))).toMatchObject({ code: "search_failed", status: 503 });
    expect(seen).toHaveLength(1);
  });

  it("is waited for as long as its own timeout, beyond the client's", async () => {
    searxng.answer(() => sleep(150, hits));
    const hasty = connect({ timeoutMs: 20, maxRetries: 0 });
    expect((await hasty.search({ query: "one", limit: 1, timeout: 20_000 })).data.web).toHaveLength(1);
    expect(await failureOf(hasty.search({ query: "one", limit: 1 }))).toBeInstanceOf(sdk.ConnectionError);
  });
});

describe("an extract job", () => {
  it("starts once though an answer is lost, is waited for, and is announced", async () => {
    const { flaky } = await through(["lose"]);
    const webhook = { url: receiver.url(), events: ["extract.completed"] };
    const { id } = await flaky.extracts.start({ urls: [url], schema, showSources: true, webhook });
    const job = await client.extracts.wait(id, QUICKLY);
    expect(job).toMatchObject({ id, status: "completed", data: { title: "/one" }, sources: { title: [url] } });
    expect(await failureOf(client.extracts.cancel(id))).toBeInstanceOf(sdk.ConflictError);

    const event = await verified((await receiver.waitFor("completed"))[0]);
    expect(event).toMatchObject({ type: "extract.completed", id, data: [{ extractId: id, data: job.data }] });
    expect(model.requests).toHaveLength(1);
  });

  it("that fails is a status, not an error", async () => {
    const { id } = await client.extracts.start({ urls: [await refusingUrl()], schema });
    expect(await client.extracts.wait(id, QUICKLY)).toMatchObject({ status: "failed", error: expect.any(String) });
  });

  it("goes on after a wait gives up, and is cancelled though an answer is lost", async () => {
    const { id } = await client.extracts.start({ urls: [(await startSite({ "/": hang })).url()], schema });
    expect(await failureOf(client.extracts.wait(id, { timeoutMs: 30 }))).toBeInstanceOf(sdk.WaitTimeoutError);
    expect((await client.extracts.get(id)).status).toBe("processing");
    await (await through(["lose"])).flaky.extracts.cancel(id);
    expect((await client.extracts.get(id)).status).toBe("cancelled");
  });
});

describe("monitors", () => {
  it("are created, changed, run and deleted once each, though each first answer is lost", async () => {
    const { key } = await createTeam(cluster);
    const { monitors } = connect({ apiKey: key });
    const losing = async () => (await through(["lose"], { apiKey: key })).flaky.monitors;

    const { id } = await (await losing()).create({ ...monitorOf(), webhook: receiver.url() });
    const paused = await (await losing()).update(id, { status: "paused", webhook: null });
    expect(paused).toMatchObject({ status: "paused", webhook: null, nextRunAt: null });
    expect([await monitors.get(id), ...(await Array.fromAsync(monitors.list()))]).toEqual([paused, paused]);

    const check = await (await losing()).run(id);
    expect(await Array.fromAsync(monitors.checks(id))).toMatchObject([{ id: check.id, trigger: "manual" }]);

    await (await losing()).delete(id);
    expect(await failureOf(monitors.get(id))).toBeInstanceOf(sdk.NotFoundError);
    expect(await failureOf(monitors.delete(id))).toBeInstanceOf(sdk.NotFoundError);
  });

  it("are listed a page at a time, each once though one is created meanwhile", async () => {
    const { monitors } = connect({ apiKey: (await createTeam(cluster)).key });
    for (const name of ["a", "b", "c"]) await monitors.create({ ...monitorOf(), name });
    const names = [];
    for await (const { name } of monitors.list({ pageSize: 2 })) {
      if (names.push(name) === 1) await monitors.create(monitorOf());
    }
    expect(names).toEqual(["c", "b", "a"]);
  });

  it("give a check with all its pages, or those of one status, and announce it", async () => {
    const held = gate();
    const changing = await startSite({ "/": held.hold(({ nth }) => page(`Version ${nth}`)) });
    const urls = [changing.url(), ...numbered(4).map((path) => site.url(path))];
    const { monitors } = client;
    const { id } = await monitors.create(monitorOf(urls));
    const first = await monitors.run(id);
    expect(await failureOf(monitors.run(id))).toBeInstanceOf(sdk.ConflictError);
    await held.reached;
    expect((await monitors.waitForCheck(id, first.id, { ...QUICKLY, onProgress: held.release })).summary.new).toBe(5);

    await monitors.update(id, { webhook: receiver.url("/monitor") });
    const check = await monitors.waitForCheck(id, (await monitors.run(id)).id, QUICKLY);
    const { pages, ...rest } = await monitors.getCheck(id, check.id, { pageSize: 2 });
    expect([rest, pages.map(({ url }) => url).sort()]).toEqual([check, urls.toSorted()]);
    expect((await monitors.getCheck(id, check.id, { status: "same", pageSize: 3 })).pages).toHaveLength(4);
    expect(await Array.fromAsync(monitors.checks(id, { pageSize: 1 }))).toMatchObject([check, { id: first.id }]);
    expect(await Array.fromAsync(monitors.checks(id, { status: "failed" }))).toEqual([]);

    const announced = await until("the check's events", () => {
      const own = receiver.accepted().filter(({ jobId }) => jobId === check.id);
      return own.at(-1)?.event === "completed" && own;
    });
    const of = { monitorId: id, checkId: check.id };
    expect(await Promise.all(announced.map(verified))).toMatchObject([
      { type: "monitor.page", data: [{ ...of, url: changing.url(), status: "changed", isMeaningful: null }] },
      { type: "monitor.check.completed", data: [{ ...of, status: "completed", summary: check.summary }] },
    ]);
  });
});

describe("an error in Firecrawl's envelope", () => {
  const factsOf = ({ name, code, status, details }) => ({ name, code, status, details });

  it("has the class, code and details that read() gives for the same fault", async () => {
    const spent = connect({ apiKey: (await createTeam(cluster, { creditLimit: 1 })).key });
    await spent.read({ url });
    const faults = [
      [connect({ apiKey: "wrong" }), { url }],
      [spent, { url: site.url("/two") }],
      [client, { url, includeTags: ["p", "[["] }],
    ];
    for (const [by, request] of faults) {
      expect(factsOf(await failureOf(by.scrape(request)))).toEqual(factsOf(await failureOf(by.read(request))));
    }
  });

  it("keeps a code that Reader lacks, in lower case", async () => {
    const error = await failureOf(client.scrape({ url, formats: ["branding"] }));
    expect(error).toMatchObject({ name: "LonglineError", code: "not_implemented", requestId: expect.any(String) });
  });

  it("is told from a proxy's own JSON, after which the call is repeated", async () => {
    const { flaky, seen } = await through([{ status: 502, body: '{"error":"Bad gateway","code":"BAD_GATEWAY"}' }]);
    expect((await flaky.scrape({ url })).markdown).toContain("# /one");
    expect(seen).toHaveLength(2);
  });
});
