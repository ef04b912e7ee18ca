import { describe, expect, it } from "vitest";
import { fileNameFor } from "./file-name.ts";

describe("a page's file name", () => {
  it("reads like its URL, in any script, without the credentials", () => {
    expect(fileNameFor("https://me:secret@site.test/Docs/Intro.html")).toMatch(/^site-test-docs-intro-\w{12}\.md$/);
    expect(fileNameFor("https://site.test/%E6%97%A5%E6%9C%AC")).toMatch(/^site-test-日本-\w{12}\.md$/);
  });

  it.each(["/..%2F..%2Fetc%2Fpasswd", "/a%00b%5Cc:*?<>|", "/%E0%A4%A", `/${"𠀀".repeat(300)}`, `/${"a/".repeat(300)}`])(
    "is one short, plain name (case %#)",
    (path) => {
      const name = fileNameFor(`https://site.test${path}`);
      expect(name).toMatch(/^[\p{L}\p{N}][\p{L}\p{N}-]*\.md$/u);
      expect(Buffer.byteLength(name)).toBeLessThanOrEqual(255);
    },
  );

  it("differs for URLs that read alike, even where case is ignored", () => {
    const paths = ["/a/b", "/a-b", "/A/B", "/a/b/", "/a?b", "/a/b.html"];
    expect(new Set(paths.map((path) => fileNameFor(`https://site.test${path}`).toLowerCase())).size).toBe(paths.length);
  });
});

describe("the file name of a page with an id", () => {
  const URL = "https://site.test/a";

  it("begins with the id", () => {
    expect(fileNameFor(URL, "SKU-7")).toMatch(/^SKU-7_site-test-a-\w{12}\.md$/);
    expect(fileNameFor(URL, 0)).toMatch(/^0_site-test-a-/);
  });

  it.each(["../../etc/passwd", "/", "..", "-rf", "C:\\a\0b", "𠀀".repeat(256), "a".repeat(512)])(
    "is one short, plain name (case %#)",
    (id) => {
      const name = fileNameFor(`${URL}${"𠀀".repeat(300)}`, id);
      expect(name).toMatch(/^[\p{L}\p{N}][\p{L}\p{N}_-]*\.md$/u);
      expect(Buffer.byteLength(`${name}.low-quality`)).toBeLessThanOrEqual(255);
    },
  );

  it("differs for ids that read alike, even where case is ignored", () => {
    const ids = [undefined, 1, "1", -1, "a", "A", "a/b", "a-b", "?", "!", `${"x".repeat(99)}1`, `${"x".repeat(99)}2`];
    expect(new Set(ids.map((id) => fileNameFor(URL, id).toLowerCase())).size).toBe(ids.length);
  });
});
