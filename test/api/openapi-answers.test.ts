import { afterAll, describe, expect, it } from "vitest";
import { startBucket } from "../support/bucket.ts";
import { startReceiver } from "../support/receiver.ts";
import { anyPage, gate, page, refusingUrl, startSite } from "../support/site.ts";
import { until } from "../support/wait.ts";
import { settledLog } from "../webhooks/support.ts";
import { describedCluster } from "./described-cluster.ts";

const { cluster, api, searxng, document, operations, named, bodyOf, expectDescribed, succeed } =
  await describedCluster();

const receiver = await startReceiver();
afterAll(receiver.close);
const bucket = await startBucket();
afterAll(bucket.close);
const site = await startSite({ "/": page("Home", ["/a"]), "/a": page("A"), "/refused": page("Refused") });
const found = { url: site.url(), title: "Home", content: "A page.", publishedDate: "2026-01-02T03:04:05" };
searxng.answer({
  general: [found, { url: await refusingUrl(), title: "Gone" }],
  news: [{ ...found, thumbnail: site.url("/small.png") }],
  images: [{ ...found, img_src: site.url("/large.png"), resolution: "640x480" }],
});

const schema = { type: "object", properties: { title: { type: "string" } } };
const monitorOf = (...targets) => ({ name: "A watch", schedule: { cron: "7 7 29 2 *" }, targets });
const changingSite = () => startSite({ "/": ({ nth }) => page(`Version ${nth}`) });

/** Every answer on the way is held against the document too. */
const extracted = (version, id) =>
  until("the extract job", async () => {
    const job = await succeed(named(`GET /${version}/extract/{id}`), { id });
    return job.status !== "processing" && job;
  });

async function checked(id) {
  const { id: checkId } = await succeed(named("POST /v2/monitor/{id}/run"), { id });
  return until("the check", async () => {
    const { data } = await succeed(named("GET /v2/monitor/{id}/checks/{checkId}"), { id, checkId });
    return data.finishedAt && data;
  });
}

describe("answers", () => {
  const exampleOf = (operation) => {
    const example = bodyOf(operation)?.example;
    if (!example) return undefined;
    const local = operation.path === "/v1/webhooks" ? receiver.url() : site.url();
    return JSON.parse(JSON.stringify(example).replace(/https:\/\/example\.com[^"]*/g, local));
  };
  const create = async (name) => (await succeed(named(name), { body: exampleOf(named(name)) })).data.id;
  const isUpload = (operation) => operation.requestBody && !bodyOf(operation);

  it("of every route match their schemas, given the document's own examples", async () => {
    const held = gate();
    const slow = await startSite(held.hold(anyPage));
    const ended = await api.startBatch([site.url(), await refusingUrl()], { webhook: receiver.url() });
    await ended.result();
    const ids = {
      deliveries: (await settledLog(api, ended.id, 4))[0].id,
      webhooks: await create("POST /v1/webhooks"),
      keys: await create("POST /admin/keys"),
      teams: await create("POST /admin/teams"),
      monitor: await create("POST /v2/monitor"),
      series: "weekly",
    };
    const shrinking = await startSite({ "/": ({ nth }) => page("Home", nth === 1 ? ["/a"] : []), "/a": page("A") });
    await api.crawl(shrinking.url(), { onlyChanged: ids.series });
    const rerun = await api.startCrawl(shrinking.url(), { onlyChanged: ids.series });
    await rerun.result();
    const written = await api.startBatch([site.url()], { destination: bucket.destination("described") });
    bucket.accessKeyIds.add(exampleOf(named("PATCH /v1/jobs/{id}/destination")).accessKeyId);
    for (const path of ["/v1/jobs/{id}", "/v2/batch/scrape/{id}"]) await succeed(named(`GET ${path}`), written);
    const { id: checkId } = await checked(ids.monitor);
    const { scrapeId } = (await api.scrape(site.url())).metadata;
    await api.startCrawl(slow.url());

    async function idFor({ method, path }) {
      const owner = path.split("/")[2];
      if (owner in ids) return ids[owner];
      if (path.endsWith("/gone")) return rerun.id;
      if (path.endsWith("/destination")) return written.id;
      if (owner === "scrape") return scrapeId;
      if (owner === "extract") return (await api.post("/v2/extract", { urls: [slow.url()], schema })).body.id;
      const needsRunning = (method === "DELETE" && path.endsWith("{id}")) || /(pause|resume)$/.test(path);
      return needsRunning ? (await api.startBatch([slow.url()])).id : ended.id;
    }

    // The event stream never ends, a file needs a browser, and the team has been created above.
    const others = ["GET /v1/events", "GET /assets/{file}", "POST /admin/teams"];
    const tried = operations.filter((operation) => !others.includes(operation.name) && !isUpload(operation));
    const turnOf = ({ method, path }) => (path.endsWith("/retry") ? 2 : Number(method === "DELETE"));
    for (const operation of tried.toSorted((a, b) => turnOf(a) - turnOf(b))) {
      const query = operation.path === "/admin/cache/check" ? `?url=${site.url()}` : "";
      await succeed(operation, { id: await idFor(operation), checkId, body: exampleOf(operation), query });
    }
    held.release();
  });

  it("with a model's formats match their schemas, also when the model fails", async () => {
    const scrape = async (url, formats) => (await succeed(named("POST /v2/scrape"), { body: { url, formats } })).data;
    const url = (await changingSite()).url();
    const formats = [
      ...["summary", { type: "extract", schema }, { type: "question", question: "Why?" }],
      ...[
        { type: "highlights", query: "name" },
        { type: "changeTracking", modes: ["git-diff", "json"], schema },
      ],
    ];
    expect((await scrape(url, formats)).changeTracking.changeStatus).toBe("new");
    const changed = await scrape(url, formats);
    const failed = await scrape(site.url("/refused"), ["summary"]);
    expect(changed.changeTracking).toMatchObject({ diff: {}, json: { title: { current: "Version 2" } } });

    const fields = ["json", "extract", "summary", "answer", "highlights", "changeTracking", "llmUsage", "formatErrors"];
    expect(Object.keys({ ...changed, ...failed })).toEqual(expect.arrayContaining(fields));
    expect(Object.keys(document.components.schemas.Formats.properties)).toEqual(expect.arrayContaining(fields));
  });

  it("with Reader's extract match their schemas, also when the model fails", async () => {
    const read = async (path) =>
      (await succeed(named("POST /v1/read"), { body: { url: site.url(path), extract: { schema } } })).data;
    expect(await read("/")).toMatchObject({
      extracted: { title: "Home" },
      metadata: { extraction: { totalTokens: 120 } },
    });
    expect(await read("/refused")).toMatchObject({
      extracted: null,
      metadata: { extraction: { extractionErrorCode: "llm_refused" } },
    });
  });

  it.each(["v1", "v2"])("of a prompted crawl, extract jobs and searches in %s match their schemas", async (version) => {
    const post = (path, body) => succeed(named(`POST /${version}${path}`), { body });
    expect((await post("/crawl", { url: site.url(), prompt: "Only A" })).promptGeneratedOptions.limit).toBe(2);

    const extract = async (urls) =>
      extracted(version, (await post("/extract", { urls, schema, showSources: true })).id);
    expect(await extract([site.url(), site.url("/refused")])).toMatchObject({
      sources: { title: [site.url()] },
      results: [{ status: "completed" }, { status: "failed" }],
    });
    expect((await extract([site.url("/refused")])).status).toBe("failed");

    const asked = { query: "home", answer: true, summarizeResults: true };
    expect((await post("/search", asked)).citations).toHaveLength(1);
    const { data } = await post("/search", { ...asked, sources: ["web", "news", "images"] });
    expect(data.results ?? data).toMatchObject({
      web: [{ summary: "Some words." }, { code: "SCRAPE_SITE_ERROR" }],
      news: [{ snippet: "A page." }],
      images: [{ imageWidth: 640 }],
    });
  });

  it("of a monitor with every kind of target match their schemas", async () => {
    const fields = { scrapeOptions: { formats: [{ type: "changeTracking", modes: ["json"], schema }] } };
    const targets = [
      { type: "scrape", urls: [(await changingSite()).url(), await refusingUrl()] },
      { type: "crawl", url: (await changingSite()).url(), ...fields },
      { type: "search", queries: ["home"], maxResults: 1 },
    ];
    const body = { ...monitorOf(...targets), goal: "The title", webhook: receiver.url() };
    const { id } = (await succeed(named("POST /v2/monitor"), { body })).data;
    await checked(id);
    const { pages } = await checked(id);
    expect(pages.map(({ status }) => status).sort()).toEqual(["changed", "changed", "error", "same"]);
    expect(pages.filter(({ diff, judgment }) => diff && judgment)).toHaveLength(2);

    const changed = await succeed(named("PATCH /v2/monitor/{id}"), { id, body: { webhook: null, goal: null } });
    expect(changed.data).toMatchObject({ webhook: null, goal: null, lastCheckSummary: { changed: 2 } });
  });

  it("to uploads match their schemas", async () => {
    const form = new FormData();
    form.set("file", new Blob(["# Notes\n\nSome text."]), "notes.md");
    form.set("options", JSON.stringify({ formats: ["markdown"] }));
    const held = gate();
    const { id } = await api.startBatch([(await startSite(held.hold(anyPage))).url()]);

    for (const operation of operations.filter(isUpload)) {
      const body = "text/plain" in operation.requestBody.content ? site.url() : form;
      const init = { method: "POST", headers: { "x-api-key": "operator" }, body };
      const response = await fetch(cluster.url + operation.path.replace("{id}", id), init);
      expect(response.status, operation.name).toBe(200);
      expectDescribed(operation, { status: 200, headers: response.headers, body: await response.json() });
    }
    held.release();
  });
});
