import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { parseRobots, ROBOTS_MAX_BYTES } from "./robots.ts";
import { decodeRobots } from "./text.ts";

const FILE = "User-agent: *\r\nDisallow: /café\r\n";
const utf16 = (text: string) => Buffer.from(text, "utf16le");
const allows = async (body: Buffer, path: string) =>
  parseRobots(await decodeRobots(body)).allows(new URL(path, "https://a.test"), "Longline");

describe("a robots.txt", () => {
  it.each([
    ["UTF-8 with a BOM", Buffer.from(`\ufeff${FILE}`)],
    ["UTF-8 with a BOM and a stray byte", Buffer.concat([Buffer.from(`\ufeff${FILE}# `), Buffer.from([0xa9])])],
    ["UTF-16LE", utf16(`\ufeff${FILE}`)],
    ["UTF-16BE", utf16(`\ufeff${FILE}`).swap16()],
    ["UTF-16LE with no BOM", utf16(FILE)],
    ["UTF-16BE with no BOM", utf16(FILE).swap16()],
    ["gzip that no header names", gzipSync(FILE)],
  ])("is obeyed in %s", async (_, body) => {
    expect([await allows(body, "/café"), await allows(body, "/cafe")]).toEqual([false, true]);
  });

  it("in a legacy charset matches a query in that charset", async () => {
    expect(await allows(Buffer.from("User-agent: *\nDisallow: /?q=\xb2\xe8", "latin1"), "/?q=%B2%E8")).toBe(false);
  });

  it("loses a rule that the limit has cut in two", async () => {
    const end = "\nUser-agent: *\nDisallow: /";
    expect(await allows(utf16(end.padStart(ROBOTS_MAX_BYTES / 2, "#")), "/open")).toBe(true);
  });

  it("cannot be read if its gzip is cut short", async () => {
    await expect(decodeRobots(gzipSync(FILE).subarray(0, 25))).rejects.toMatchObject({ code: "bad_response" });
  });
});
