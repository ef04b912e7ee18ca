import { gzipSync } from "node:zlib";
import { describe, expect, it, onTestFinished } from "vitest";
import { createApi } from "../support/api.ts";
import { startReceiver } from "../support/receiver.ts";
import { anyPage, freshHost, hang, numbered, startSite } from "../support/site.ts";
import { LONG_TIMEOUT, sharedCluster } from "../support/suite.ts";
import { createTeam } from "../support/teams.ts";
import { sleep } from "../support/wait.ts";
import { LOOPBACK_RECEIVERS } from "../webhooks/support.ts";

const CHUNK_URLS = 2_000;
const KEY = "operator";
const cluster = await sharedCluster({ LONGLINE_API_KEY: KEY, LONGLINE_LEASE_SECONDS: "1", ...LOOPBACK_RECEIVERS });
const site = await startSite(anyPage);
const jobOf = (id: unknown, key = KEY) => createApi(cluster.url, key).job(`/v2/batch/scrape/${id}`);

async function upload(
  body: RequestInit["body"],
  { id = "", options = {} as unknown, key = KEY, url = cluster.url, list = {} } = {},
) {
  const query = new URLSearchParams({ options: JSON.stringify(options), ...list });
  const init = { method: "POST", headers: { "x-api-key": key }, body, duplex: "half" as const };
  const response = await fetch(`${url}/v2/batch/scrape${id && `/${id}`}/urls?${query}`, init);
  return { status: response.status, body: (await response.json()) as Record<string, unknown> };
}

/** An upload that has sent one full chunk, of two distinct URLs, and stays open. */
async function beginUpload(url = cluster.url) {
  const receiver = await startReceiver();
  onTestFinished(receiver.close);
  const { readable, writable } = new TransformStream();
  const writer = writable.getWriter();
  const answer = upload(readable, { url, options: { webhook: receiver.url() } });
  await writer.write(Buffer.from(`${site.url("/a")}\n${site.url("/b")}\n`.repeat(CHUNK_URLS / 2)));
  const job = jobOf((await receiver.waitFor("page"))[0]?.jobId);
  return { receiver, writer, answer, job };
}

describe("an upload of URLs", () => {
  const text = `\ufeff${site.url("/a")}\r\n\r\n  \nnot a url\n${site.url("/b")}\n${"x".repeat(2 ** 20)}\n`;
  const file = Buffer.concat([Buffer.from(text), Buffer.from([0xe9, 0x0a]), Buffer.from(site.url("/c"))]);

  it.each([
    ["plain", file],
    ["gzipped", gzipSync(file)],
  ])("that is %s takes a BOM, CRLF and blank lines, and numbers the invalid ones", async (_kind, bytes) => {
    const { body } = await upload(bytes, { options: { formats: ["links"] } });
    expect(body).toMatchObject({ success: true, accepted: 3, lastAcceptedLine: 8, invalid: 3 });
    expect(body.invalidLines).toMatchObject([
      { line: 4, text: "not a url" },
      { line: 6, error: "is too long to be a URL" },
      { line: 7, error: "is not UTF-8 text" },
    ]);
    const { paths, documents } = await jobOf(body.id).result();
    expect(paths).toEqual(["/a", "/b", "/c"]);
    expect(documents[0]).toMatchObject({ links: [] });
  });

  it("reads a spreadsheet's CSV, and gives its ids and the columns that are named back", async () => {
    const csv = `Shops\r\n\r\nSKU;Website;Name;Note\r\n007;${site.url("/a")};"Café; bar";\r\n8;n/a;x;\r\n9;${site.url("/a")};y;\r\n`;
    const list = { idColumn: "sku", metadataColumns: "Name", encoding: "windows-1252" };
    const { body } = await upload(Buffer.from(csv, "latin1"), { list });
    expect(body).toMatchObject({
      ...{ accepted: 2, lastAcceptedLine: 6, invalidLines: [{ line: 5, text: "n/a" }] },
      columns: { url: "Website", id: "SKU", metadata: ["Name"] },
      warning: 'Line 1: Took "Shops" for a heading.',
    });
    const { documents } = await jobOf(body.id).result();
    expect(Object.fromEntries(documents.map(({ metadata }) => [metadata.customId, metadata.custom]))).toEqual({
      "007": { Name: "Café; bar" },
      9: { Name: "y" },
    });
  });

  it("gives JSON Lines the results that the same entries of urls get", async () => {
    const entries = [{ url: site.url("/a"), customId: 1, metadata: { tags: ["x"] } }];
    const { body } = await upload(entries.map((entry) => JSON.stringify(entry)).join("\n"));
    expect(body.warning).toBeUndefined();
    for (const job of [jobOf(body.id), await cluster.api.startBatch(entries)]) {
      expect((await job.result()).documents).toMatchObject([{ metadata: { customId: 1, custom: { tags: ["x"] } } }]);
    }
  });

  it("keeps plain URLs with commas and semicolons whole", async () => {
    const urls = [site.url("/a,1;2"), site.url("/b,3;4")];
    const { documents } = await jobOf((await upload(urls.join("\r"))).body.id).result();
    expect(documents.map(({ metadata }) => metadata.sourceURL).sort()).toEqual(urls);
  });

  it("says how far it came when a fault is past the first commit", async () => {
    const rows = `${site.url("/a")},x\n`.repeat(CHUNK_URLS + 5);
    expect(await upload(`url,name\n${rows}${site.url("/b")},"open`)).toMatchObject({
      status: 400,
      body: { error: "Line 2007: A quote opens and is never closed.", lastAcceptedLine: CHUNK_URLS + 1 },
    });
  });

  it("adds to a batch that has completed, and fetches nothing twice", async () => {
    const job = await cluster.api.startBatch([site.url("/a")]);
    await job.result();
    expect((await upload(`${site.url("/a")}\n${site.url("/b")}`, { id: job.id })).body.id).toBe(job.id);
    expect((await job.result()).paths).toEqual(["/a", "/b"]);
  });

  it.each([
    ["is empty", "", {}, /at least one URL/],
    ["holds no URL", "\nnot a url", {}, /^line 2: /],
    ["has an invalid line, when told to", file, { ignoreInvalidURLs: false }, /^line 4: /],
    ["is gzip cut short", gzipSync(file).subarray(0, 40), {}, /could not be read to its end/],
    ["is a workbook", "PK\x03\x04", {}, /is a workbook.*Save it as CSV/],
    ["is a form", new FormData(), {}, /multipart form/],
    ["has two columns of URLs", `old,new\n${site.url("/a")},${site.url("/b")}`, {}, /Choose one with urlColumn/],
    ["has a bad option", file, { timeout: 0 }, /^timeout: /],
    ["has options that are no object", file, [], /^options: /],
  ])("is refused if it %s", async (_what, bytes, options, error) => {
    expect(await upload(bytes, { options })).toMatchObject({
      status: 400,
      body: { error: expect.stringMatching(error) },
    });
  });

  it("says how far it came when the credits run out halfway", async () => {
    const { key } = await createTeam(cluster, { creditLimit: CHUNK_URLS + 1 });
    const stuck = await startSite(hang);
    const { status, body } = await upload(numbered(3 * CHUNK_URLS, stuck.url("/")).join("\n"), { key });
    expect([status, body]).toMatchObject([402, { success: false, accepted: CHUNK_URLS, lastAcceptedLine: CHUNK_URLS }]);
    expect(await jobOf(body.id, key).status()).toMatchObject({ total: CHUNK_URLS });
    await jobOf(body.id, key).cancel();
  });

  it("keeps its batch open through a pause longer than one hold, and completes it once", async () => {
    const { receiver, writer, answer, job } = await beginUpload();
    await sleep(5_000);
    expect(await job.status()).toMatchObject({ status: "scraping", completed: 1, total: 2 });
    await writer.write(Buffer.from(site.url("/c")));
    await writer.close();
    expect((await answer).body).toMatchObject({ accepted: CHUNK_URLS + 1 });
    expect((await job.result()).paths).toEqual(["/a", "/b", "/c"]);
    expect(await receiver.waitFor("completed")).toHaveLength(1);
  });

  it("leaves a batch that completes when its gateway dies", LONG_TIMEOUT, async () => {
    const host = freshHost();
    const gateway = await cluster.spawn("gateway", { HOST: host, PORT: "13002" });
    const url = `http://${host}:13002`;
    const { answer, job } = await beginUpload(url);
    await Promise.all([expect(answer).rejects.toThrow(), gateway.kill("SIGKILL")]);
    expect(await job.result()).toMatchObject({ status: "completed", paths: ["/a", "/b"] });
  });
});
