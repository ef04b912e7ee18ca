import { createHash } from "node:crypto";
import { describe, expect, it } from "vitest";
import * as sdk from "../../packages/client/src/index.ts";
import { anyPage, gate, hang, inTurn, numbered, page, redirect, startSite, status } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { until } from "../support/wait.ts";
import { type Fault, startFlakyProxy } from "./flaky-proxy.ts";

const cluster = await sharedCluster();
const connect = (baseUrl = cluster.url, options = {}) => new sdk.Longline({ baseUrl, retryBaseMs: 5, ...options });
const client = connect();
const QUICKLY = { pollMs: 20 };

const start = async (request) => (await client.read({ cache: false, ...request })).data.id;
const finish = async (request) => client.waitForJob(await start(request), QUICKLY);
const all = <Item>(items: AsyncIterable<Item>) => Array.fromAsync(items);
const idsOf = (rows) => rows.map(({ customId }) => customId).sort();

/** A job whose ids are its paths. */
async function jobOn(routes, fields = {}) {
  const site = await startSite(routes);
  const urls = Object.keys(routes).map((path) => ({ url: site.url(path), customId: path }));
  return { site, id: await start({ urls, ...fields }) };
}

describe("a job in the SDK", () => {
  it("gives back ids and metadata, is found by name, and counts its outcomes", async () => {
    const site = await startSite({ "/a": page("A"), "/denied": status(403), "/loop": redirect("/loop") });
    const urls = [
      { url: site.url("/a"), customId: 1, metadata: { shop: "Alpha" } },
      { url: site.url("/a"), customId: "01" },
      { url: site.url("/loop"), customId: "loop" },
      site.url("/denied"),
    ];
    const job = await finish({ urls, name: "shops & co", metadata: { week: 52 } });
    expect(job).toMatchObject({
      ...{ name: "shops & co", metadata: { week: 52 }, paused: false, cacheHits: 0, browserSeconds: 0 },
      outcomes: { ok: 2, unchanged: 0, blocked: 1, httpError: 0, lowQuality: 0, failed: 1, untried: 0 },
    });
    expect(job.bytes).toBeGreaterThan(page("A").length);
    await start({ urls: [site.url("/a")], name: "another" });
    expect(await all(client.jobs({ name: "shops & co" }))).toMatchObject([{ id: job.id }]);

    const rows = await all(client.results(job.id));
    const first = rows.find(({ customId }) => customId === 1);
    const contentHash = createHash("sha256").update(first.markdown).digest("hex");
    expect(first).toMatchObject({ outcome: "ok", custom: { shop: "Alpha" }, metadata: { contentHash } });
    expect(rows.find(({ customId }) => customId === "01").markdown).toBe(first.markdown);
    expect(await all(client.results(job.id, { search: "/loop" }))).toMatchObject([
      { customId: "loop", outcome: "failed" },
    ]);
  });

  it("is retried by outcome, and a poller gets the page that replaced a bad one", async () => {
    const held = gate();
    const { id, site } = await jobOn({
      "/a": page("A"),
      "/denied": inTurn(status(403), held.hold(page("Open"))),
      "/missing": status(404),
    });
    const before = await all(client.poll(id, QUICKLY));
    expect(idsOf(before)).toEqual(["/a", "/denied", "/missing"]);

    expect(await client.retry(id, { outcomes: ["blocked"] })).toMatchObject({ retrying: 1 });
    const later = all(client.poll(id, { ...QUICKLY, after: before.at(-1).sequence }));
    await held.reached;
    held.release();
    expect(await later).toMatchObject([{ customId: "/denied", outcome: "ok" }]);
    expect(site.hits("/missing")).toBe(1);
  });

  it("lists what a cancel left untried after the rest, across pages", async () => {
    const { id } = await jobOn({ "/a": page("A"), "/b": page("B"), "/x": hang, "/y": hang, "/z": hang });
    for await (const { sequence } of client.poll(id, QUICKLY)) if (sequence === 1) break;
    await client.cancel(id);
    const rows = await all(client.results(id, { outcome: ["ok", "untried"], pageSize: 1 }));
    expect(rows.map(({ outcome }) => outcome)).toEqual(["ok", "ok", "untried", "untried", "untried"]);
    expect(idsOf(rows)).toEqual(["/a", "/b", "/x", "/y", "/z"]);
  });

  it("pauses and resumes, and says why it waits", async () => {
    const { id, site } = await jobOn({ "/a": status(429, { "retry-after": "60" }) });
    const waiting = await until("a reason to wait", async () =>
      (await client.getJob(id)).waiting?.find(({ domain }) => domain === site.host),
    );
    expect(waiting).toMatchObject({ reason: "sitePause", until: expect.any(String) });
    expect(await client.pause(id)).toEqual({ id, status: "processing", paused: true });
    expect(await client.getJob(id)).toMatchObject({ status: "processing", paused: true });
    expect(await client.resume(id)).toMatchObject({ paused: false });
    await client.cancel(id);
    await expect(client.pause(id)).rejects.toBeInstanceOf(sdk.ConflictError);
  });

  it("gives only what changed in a series, and what is gone", async () => {
    const routes = { "/": page("Home", ["/a", "/b", "/c"]), "/a": page("A"), "/b": page("B"), "/c": page("C") };
    const site = await startSite(routes);
    const onlyChanged = "docs/50% ?";
    const crawl = () => finish({ url: site.url(), maxPages: 10, onlyChanged });
    await crawl();
    routes["/"] = page("Home", ["/a"]);
    const job = await crawl();

    expect(job).toMatchObject({ onlyChanged, gone: 2, outcomes: { ok: 1, unchanged: 1 } });
    expect(await all(client.results(job.id))).toMatchObject([{ url: site.url() }]);
    expect(await all(client.export(job.id, { outcome: ["unchanged"] }))).toMatchObject([{ url: site.url("/a") }]);
    const gone = await all(client.gone(job.id, { pageSize: 1 }));
    expect(gone.map(({ url }) => url).sort()).toEqual(["/b", "/c"].map(site.url));
    const sinceEver = await all(client.series.gone(onlyChanged, { since: "2020-01-01", pageSize: 1 }));
    expect(sinceEver.map(({ url }) => url).sort()).toEqual(["/b", "/c"].map(site.url));

    routes["/"] = redirect("/");
    await expect(all(client.gone((await crawl()).id))).rejects.toThrow("did not end whole");
    expect(await all(client.series.list())).toMatchObject([{ name: onlyChanged }]);
    await client.series.delete(onlyChanged);
    expect(await all(client.series.list())).toEqual([]);
  });
});

describe("the SDK's export", async () => {
  const site = await startSite(anyPage);
  const { id } = await finish({ urls: numbered(6).map((path, customId) => ({ url: site.url(path), customId })) });
  const whole = await all(client.results(id));

  /** The proxy finds its place to cut in plain text. */
  async function through(faults: Fault[], options = {}) {
    const { url, seen } = await startFlakyProxy(cluster.url, faults);
    const plain = (target, init) => fetch(target, { ...init, headers: { "accept-encoding": "identity" } });
    return {
      flaky: connect(url, { fetch: plain, ...options }),
      queries: () => seen.map(({ path }) => path.split("?")[1]),
    };
  }
  const cutIn = (row: number) => ({ cutAfter: `"sequence":${row},` });

  it("comes gzipped, and says first how much follows", async () => {
    const [encodings, starts] = [[], []];
    async function noting(...request) {
      const response = await fetch(...request);
      encodings.push(response.headers.get("content-encoding"));
      return response;
    }
    const rows = connect(cluster.url, { fetch: noting }).export(id, {
      skip: 2,
      onStart: (given) => starts.push(given),
    });
    expect(await all(rows)).toEqual(whole.slice(2));
    expect({ encodings, starts }).toEqual({
      encodings: ["gzip"],
      starts: [{ total: 4, status: "completed", lastSequence: 5 }],
    });
  });

  it("resumes after a cut, an outage and a silence, with nothing missed or repeated", async () => {
    const faults: Fault[] = [cutIn(2), "reset", { ...cutIn(4), silently: true }];
    const { flaky } = await through(faults, { timeoutMs: 1_000 });
    expect(await all(flaky.export(id))).toEqual(whole);
  });

  it("resumes a filtered list by sequence", async () => {
    const { flaky, queries } = await through([cutIn(3)]);
    expect(await all(flaky.export(id, { outcome: ["ok"], skip: 1 }))).toEqual(whole.slice(1));
    expect(queries()).toEqual(["outcome=ok&skip=1", "outcome=ok&after=2"]);
  });

  it("throws when it gets no further, so that a part never looks whole", async () => {
    const { flaky } = await through([cutIn(1), cutIn(1), cutIn(1)], { maxRetries: 2 });
    await expect(all(flaky.export(id))).rejects.toBeInstanceOf(sdk.ConnectionError);
  });
});
