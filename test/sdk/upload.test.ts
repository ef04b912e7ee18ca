import { createReadStream, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import * as sdk from "../../packages/client/src/index.ts";
import { scratchDir } from "../setup/harness.ts";
import { startReceiver } from "../support/receiver.ts";
import { anyPage, hang, numbered, page, redirect, startSite } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { sleep, until } from "../support/wait.ts";
import { type Fault, startFlakyProxy } from "./flaky-proxy.ts";

const secret = "the-webhook-secret-0123456789";
const cluster = await sharedCluster({
  LONGLINE_WEBHOOK_ALLOW_NETWORKS: "127.0.0.0/8",
  LONGLINE_WEBHOOK_SECRET: secret,
});
const client = new sdk.Longline({ baseUrl: cluster.url });
const site = await startSite(anyPage);

async function through(faults: Fault[], options = {}) {
  const { url, seen } = await startFlakyProxy(cluster.url, faults);
  return { flaky: new sdk.Longline({ baseUrl: url, retryBaseMs: 5, ...options }), seen };
}
const rowsOf = (id: string) => Array.fromAsync(client.poll(id, { pollMs: 20 }));

describe("the SDK's upload", () => {
  it("streams a gzipped CSV file with its ids, names its bad rows, and adds to the batch", async () => {
    const file = join(scratchDir(), "shops.csv.gz");
    writeFileSync(file, gzipSync(`sku,website,shop\nA1,${site.url("/a")},Ålesund\nB2,soon,Bergen\n`));
    const request = { idColumn: "sku", metadataColumns: "shop", options: { name: "shops & co" } };
    const upload = await client.upload(createReadStream(file, { highWaterMark: 7 }), request);
    expect(upload).toMatchObject({ accepted: 1, invalidLines: [{ line: 3 }], columns: { url: "website", id: "sku" } });

    const { id } = upload;
    for (const list of [site.url("/b"), new Blob([site.url("/c")]), new Response(site.url("/d")).body]) {
      expect(await client.upload(list, { appendToId: id })).toMatchObject({ id, accepted: 1 });
    }
    const rows = await rowsOf(id);
    expect(rows.map(({ url }) => url).sort()).toEqual(["/a", "/b", "/c", "/d"].map(site.url));
    expect(rows).toContainEqual(expect.objectContaining({ customId: "A1", custom: { shop: "Ålesund" } }));
    expect(await client.getJob(id)).toMatchObject({ name: "shops & co" });
  });

  it("starts the batch before the list has ended, and says what was accepted when it stops halfway", async () => {
    const stuck = await startSite({ "/robots.txt": hang });
    async function* list() {
      yield `${numbered(5_000).map(stuck.url).join("\n")}\n`;
      await until("the batch to start", () => stuck.visits.length > 0);
      yield "not a URL\n";
    }
    const error = await client
      .upload(list(), { format: "text", options: { ignoreInvalidURLs: false } })
      .catch((e) => e);
    expect(error).toBeInstanceOf(sdk.LonglineError);
    expect(error.message).toContain("line 5001");
    const { id, accepted } = error.details;
    expect(accepted).toBeGreaterThan(0);
    expect(await client.getJob(id)).toMatchObject({ total: accepted });
    await client.cancel(id);
  });

  it("throws the list's own error, and sends nothing for a file that is missing", async () => {
    const { flaky, seen } = await through([]);
    await expect(flaky.upload(createReadStream(join(scratchDir(), "none")))).rejects.toMatchObject({ code: "ENOENT" });
    expect(seen).toEqual([]);

    const broken = new Error("The database went away.");
    async function* list() {
      yield `${site.url("/a")}\n`;
      throw broken;
    }
    await expect(flaky.upload(list())).rejects.toBe(broken);
  });

  it("waits for a slow list, but not for a silent gateway, and never sends twice", async () => {
    const skippingCheck = (url, init) =>
      url.includes("/urls") ? fetch(url, init) : Promise.resolve(Response.json({ success: true, data: [] }));
    const { flaky, seen } = await through(["hang"], { timeoutMs: 300, fetch: skippingCheck });
    let isRead = false;
    async function* slow() {
      yield `${site.url("/a")}\n`;
      await until("the request", () => seen.length > 0);
      await sleep(600);
      isRead = true;
    }
    await expect(flaky.upload(slow())).rejects.toBeInstanceOf(sdk.ConnectionError);
    expect(isRead).toBe(true);
    expect(seen).toHaveLength(1);
  });

  it("asks for a webhook whose events have many pages, and end with the outcomes", async (test) => {
    const opened = Promise.withResolvers<number>();
    const receiver = await startReceiver(() => opened.promise);
    test.onTestFinished(receiver.close);
    const own = await startSite({ "/a": page("A"), "/loop": redirect("/loop") });
    const options = { name: "hooked", metadata: { week: 1 }, webhook: { url: receiver.url(), batchSize: 10 } };
    await rowsOf((await client.upload(`id,url\na,${own.url("/a")}\nb,${own.url("/loop")}`, { options })).id);
    opened.resolve(200);
    await receiver.waitFor("completed");

    const events = receiver.accepted().map(({ raw, headers }) => sdk.verifyWebhook({ body: raw, headers, secret }));
    const [, pages, end] = await Promise.all(events);
    expect(
      pages.data.map(({ metadata }) => metadata).sort((a, b) => a.customId.localeCompare(b.customId)),
    ).toMatchObject([
      { customId: "a", outcome: "ok" },
      { customId: "b", outcome: "failed", url: own.url("/loop"), error: expect.any(String), code: expect.any(String) },
    ]);
    expect(end).toMatchObject({ name: "hooked", jobMetadata: { week: 1 }, outcomes: { ok: 1, failed: 1 } });
  });
});
