import { createHash } from "node:crypto";
import { brotliCompressSync, constants, deflateRawSync, deflateSync, gzipSync, zstdCompressSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { serve, testClient } from "./fixtures/sites.ts";

const brotli = (bytes) => brotliCompressSync(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 1 } });
const noise = (outputLength) => createHash("shake128", { outputLength }).update("seed").digest();
const PAGE = Buffer.from(`<p>${noise(2_000).toString("hex")}</p>`);
const CODINGS = [
  ["gzip", gzipSync],
  ["X-GZIP", gzipSync],
  ["deflate", deflateSync],
  ["deflate", deflateRawSync],
  ["br", brotli],
  ["zstd", zstdCompressSync],
  ["gzip, br", (bytes) => brotli(gzipSync(bytes))],
  ["none", (bytes) => bytes],
];

async function fetchBody(coding, bytes, options) {
  const site = await serve((_request, response) => response.setHeader("content-encoding", coding).end(bytes));
  return (await testClient().get(site.origin, options)).body;
}

describe.each(CODINGS)("a body labelled %s (%#)", (coding, pack) => {
  it("is read when it is exactly at the limit, and refused one byte over", async () => {
    expect((await fetchBody(coding, pack(PAGE), { maxBytes: PAGE.length })).equals(PAGE)).toBe(true);
    const over = fetchBody(coding, pack(PAGE), { maxBytes: PAGE.length - 1 });
    await expect(over).rejects.toMatchObject({ code: "response_too_large" });
  });

  it("is read when large or empty", async () => {
    const large = Buffer.alloc(2_000_000, "line\n");
    expect((await fetchBody(coding, pack(large))).equals(large)).toBe(true);
    expect(await fetchBody(coding, "")).toHaveLength(0);
  });

  it("is truncated on request, however well it compresses", async () => {
    for (const bytes of [Buffer.alloc(500_000, "a"), noise(500_000)]) {
      expect(await fetchBody(coding, pack(bytes), { maxBytes: 100, truncate: true })).toEqual(bytes.subarray(0, 100));
    }
  });
});

describe("sloppy compression", () => {
  it.each([
    ["a plain body labelled gzip", "gzip", PAGE],
    ["a charset as the coding", "UTF-8", PAGE],
    ["gzip labelled twice", "gzip, identity, gzip", gzipSync(PAGE)],
    ["gzip labelled deflate", "deflate", gzipSync(PAGE)],
    ["gzip without its checksum", "gzip", gzipSync(PAGE).subarray(0, -8)],
    ["gzip followed by junk", "gzip", Buffer.concat([gzipSync(PAGE), Buffer.from("\n<!-- cached -->")])],
  ])("still reads %s", async (_title, coding, bytes) => {
    expect(String(await fetchBody(coding, bytes))).toBe(String(PAGE));
  });

  it.each(CODINGS.slice(0, -1))("does not pass off half of a %s body as the page (%#)", async (coding, pack) => {
    await expect(fetchBody(coding, pack(PAGE).subarray(0, 1_000))).rejects.toMatchObject({ code: "bad_response" });
  });

  it("refuses an absurd stack of codings", async () => {
    await expect(fetchBody("gzip,".repeat(6), PAGE)).rejects.toMatchObject({ code: "bad_response" });
  });
});

describe("a body with no end in sight", () => {
  it("stops at the limit when it would unpack to 10 GB", async () => {
    const bomb = gzipSync(Buffer.concat(Array(10_000).fill(gzipSync(Buffer.alloc(1_000_000)))), { level: 1 });
    await expect(fetchBody("gzip, gzip", bomb, { maxBytes: 20_000_000 })).rejects.toMatchObject({
      code: "response_too_large",
    });
  });

  it("is refused on its declared length alone", async () => {
    const site = await serve((_request, response) => response.writeHead(200, { "content-length": 1e9 }).flushHeaders());
    await expect(testClient().get(site.origin)).rejects.toMatchObject({ code: "response_too_large" });
  });

  it("is truncated without waiting for the rest", async () => {
    const site = await serve((_request, response) => response.write("0123456789"));
    expect(String((await testClient().get(site.origin, { maxBytes: 4, truncate: true })).body)).toBe("0123");
  });
});
