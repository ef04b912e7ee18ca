import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { request } from "node:http";
import { Firecrawl } from "@mendable/firecrawl-js";
import { describe, expect, it } from "vitest";
import type { ApiDocument } from "../support/api.ts";
import { linked, numbered, page, startSite } from "../support/site.ts";
import { ownCluster, sharedCluster } from "../support/suite.ts";
import { until } from "../support/wait.ts";
import { twoHalves, watch } from "./clients.ts";

const KEY = "watcher-test-key-0123456789";
const { url, api } = await sharedCluster({ LONGLINE_API_KEY: KEY, LONGLINE_STREAM_HEARTBEAT_SECONDS: "0.1" });
const sdk = new Firecrawl({ apiUrl: url, apiKey: KEY });
const WITH_KEY = { headers: { authorization: `Bearer ${KEY}` } };

function sdkWatcher(id: string) {
  const watcher = sdk.watcher(id, { kind: "batch" });
  const seen = { urls: [] as string[], snapshots: 0, ends: [] as object[] };
  watcher.on("document", (document: ApiDocument) => seen.urls.push(document.metadata.sourceURL));
  watcher.on("snapshot", () => seen.snapshots++);
  for (const end of ["done", "error"]) watcher.on(end, (how: object) => seen.ends.push(how));
  return { seen, ended: watcher.start() };
}

async function halfDone() {
  const { urls, release } = await twoHalves(3, 3);
  const job = await api.startBatch(urls);
  await job.waitFor(({ completed }) => completed === 3);
  return { job, urls, release };
}

describe("the v2 SDK's watcher", () => {
  it("gets earlier and later documents once each, then done, without polling", async () => {
    const { job, urls, release } = await halfDone();
    const { seen, ended } = sdkWatcher(job.id);
    await until("the catchup", () => seen.urls.length === 3);
    release();
    await ended;
    expect(seen.urls.toSorted()).toEqual(urls.toSorted());
    expect(seen).toMatchObject({ snapshots: 1, ends: [{ status: "completed", total: 6, completed: 6 }] });
  });

  it("gets all of an ended job that is too large for one catchup", async () => {
    const site = await startSite(({ path }) => page(path).replace("<ul>", `<p>${"Größe 🙂 ".repeat(20_000)}</p><ul>`));
    const urls = numbered(8).map((path) => site.url(path));
    const job = await api.startBatch(urls);
    const { documents } = await job.result();
    const { seen, ended } = sdkWatcher(job.id);
    await ended;
    expect(seen.urls.toSorted()).toEqual(urls);
    expect(seen.ends).toMatchObject([{ status: "completed", completed: 8 }]);

    const raw = await watch(url + job.path, WITH_KEY);
    await raw.closed;
    expect(raw.documents()).toEqual(documents);
    expect(raw.types()).toContain("document");
    expect(Math.max(...raw.texts.map((text) => Buffer.byteLength(text)))).toBeLessThan(2 ** 20);
  });

  it("learns of a cancel by polling, and repeats no document", async () => {
    const { job, release } = await halfDone();
    const { seen, ended } = sdkWatcher(job.id);
    await until("the catchup", () => seen.urls.length === 3);
    await job.cancel();
    await ended;
    release();
    expect(seen.ends).toMatchObject([{ status: "cancelled" }]);
    expect(seen.urls).toHaveLength(3);
  });
});

describe("the v1 SDK's watcher", () => {
  function record(watcher: Awaited<ReturnType<typeof sdk.v1.crawlUrlAndWatch>>) {
    const seen: string[] = [];
    watcher.addEventListener("document", () => void seen.push("document"));
    watcher.addEventListener("done", () => void seen.push("done"));
    watcher.addEventListener("error", ({ detail }) => void seen.push(detail.error));
    return seen;
  }

  it("follows a crawl", async () => {
    const site = await startSite(linked({ "/": ["/a", "/b"], "/a": [], "/b": [] }));
    const seen = record(await sdk.v1.crawlUrlAndWatch(site.url()));
    await until("done", () => seen.includes("done"));
    expect(seen).toEqual(["document", "document", "document", "done"]);
  });

  it("follows a batch, and is told when it is cancelled", async () => {
    const { urls, release } = await twoHalves(1, 1);
    const watcher = await sdk.v1.batchScrapeUrlsAndWatch(urls);
    const seen = record(watcher);
    await until("a document", () => seen.length === 1);
    await api.job(`/v1/batch/scrape/${watcher.id}`).cancel();
    await until("the error", () => seen.length === 2);
    release();
    expect(seen).toEqual(["document", "The job was cancelled."]);
  });
});

describe("a watcher's socket", () => {
  it("carries the status route's exact text, pings both ways, and closes with 1000", async () => {
    const { job, release } = await halfDone();
    const watcher = await watch(url + job.path, WITH_KEY);
    await once(watcher.socket, "ping");
    watcher.socket.ping();
    await once(watcher.socket, "pong");
    await until("the catchup", () => watcher.frames.length === 1);
    release();
    expect(await watcher.closed).toBe(1000);
    expect(watcher.types()).toEqual(["catchup", "document", "document", "document", "done"]);
    const { text } = await api.get(job.path);
    for (const frame of watcher.texts.slice(1, -1)) expect(text).toContain(frame.slice(frame.indexOf("{", 1), -1));
  });

  it.each([
    ["no key", [], randomUUID(), 3000],
    ["a wrong key", ["wrong"], randomUUID(), 3000],
    ["an unknown job", [KEY], randomUUID(), 1008],
    ["a malformed id", [KEY], "nonsense", 1008],
  ])("opens for %s, says what is wrong, and closes", async (_what, protocols, id, code) => {
    const watcher = await watch(`${url}/v2/crawl/${id}`, {}, protocols);
    expect(await watcher.closed).toBe(code);
    expect(watcher.socket.protocol).toBe(protocols[0] ?? "");
    expect(watcher.frames).toEqual([{ type: "error", error: expect.stringMatching(/key|job/) }]);
  });

  it("closes with 1009 on a client that sends a large message", async () => {
    const { job, release } = await halfDone();
    const watcher = await watch(url + job.path, WITH_KEY);
    watcher.socket.send("x".repeat(10_000));
    expect(await watcher.closed).toBe(1009);
    release();
  });

  it("is refused by a keyless gateway for a foreign Origin or Host", async (test) => {
    const keyless = await ownCluster(test, {}, { workers: [] });
    const path = `${keyless.url}/v2/crawl/${randomUUID()}`;
    await expect(watch(path, { origin: "https://elsewhere.test" })).rejects.toThrow("403");
    await expect(watch(path, { headers: { host: "elsewhere.test" } })).rejects.toThrow("403");
    expect(await (await watch(path, { origin: keyless.url })).closed).toBe(1008);
  });

  it.each([
    ["h2c", "/healthz", 200],
    ["websocket", "/healthz", 200],
    ["websocket", "/v2/crawl/1", 400],
  ])("is not opened by a bare offer of %s on %s, which is a %i", async (upgrade, path, status) => {
    const call = request(url + path, { headers: { connection: "upgrade", upgrade }, agent: false }).end();
    const [response] = await once(call, "response");
    expect(response.resume().statusCode).toBe(status);
  });
});
