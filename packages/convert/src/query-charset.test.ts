import { DEFAULT_SCRAPE_OPTIONS } from "@longline/core";
import { describe, expect, it } from "vitest";
import { convert } from "./index.ts";

const read = (bytes: Buffer, charset?: string) =>
  convert(
    { bytes, url: "https://a.test/", contentType: charset ? `text/html; charset=${charset}` : "text/html" },
    { ...DEFAULT_SCRAPE_OPTIONS, formats: ["markdown", "links", "images"], discover: true },
  );
const linkIn = async (charset: string, href: string) =>
  (await read(Buffer.from(`<p>See <a href="${href}">this</a>`, "latin1"), charset)).content.links?.[0];

describe("a link's query", () => {
  it.each([
    ["gbk", "?q=\xb2\xe8", "?q=%B2%E8"],
    ["gb2312", "?q=&#33590;", "?q=%B2%E8"],
    ["big5", "?q=\xaf\xf9", "?q=%AF%F9"],
    ["shift_jis", "?q=\x92\x83\x95\x5c", "?q=%92%83%95\\"],
    ["euc-jp", "?q=\xc3\xe3", "?q=%C3%E3"],
    ["iso-2022-jp", "?q=&#33590;&x", "?q=%1B$BCc%1B(B&x"],
    ["euc-kr", "?q=\xc2\xf7", "?q=%C2%F7"],
    ["windows-1251", "?q=\xf7\xe0\xe9", "?q=%F7%E0%E9"],
    ["windows-1250", "?q=\xe8aj", "?q=%E8aj"],
    ["iso-8859-1", "?q=th&eacute; vert&amp;p=\x80 ", "?q=th%E9%20vert&p=%80"],
    ["windows-1252", "?q=\xe9%C3%A9\n1", "?q=%E9%C3%A91"],
  ])("is in the page's %s", async (charset, href, expected) => {
    expect(await linkIn(charset, href)).toBe(`https://a.test/${expected}`);
  });

  it("names a character that the charset lacks by its number", async () => {
    expect(await linkIn("windows-1251", "?q=&#33590;&#x1F375;")).toBe(
      "https://a.test/?q=%26%2333590%3B%26%23127861%3B",
    );
  });

  it("leaves the path and the fragment in UTF-8", async () => {
    expect(await linkIn("windows-1252", "/th\xe9?\xe9#/\xe9")).toBe("https://a.test/th%C3%A9?%E9#/%C3%A9");
    expect(await linkIn("windows-1252", "/#/a?\xe9")).toBe("https://a.test/#/a?%C3%A9");
  });

  it("is in UTF-8 on a UTF-8 or UTF-16 page, and in an email address", async () => {
    const html = '\ufeff<p>See <a href="?q=é">this</a>';
    for (const bytes of [Buffer.from(html), Buffer.from(html, "utf16le")]) {
      expect((await read(bytes, "gbk")).discovered).toEqual(["https://a.test/?q=%C3%A9"]);
    }
    const { content } = await read(Buffer.from('<a href="mailto:a@a.test?subject=\xe9">Write</a>', "latin1"), "latin1");
    expect(content.markdown).toContain("subject=%C3%A9");
  });

  it("is the same in every format, whether the charset is declared or guessed", async () => {
    const body = `<link rel="canonical" href="/c?\xe9"><p>Th\xe9 <a href="/a?\xe9">vert</a> <img alt="x" src="/i?\xe9">`;
    for (const head of ['<meta charset="windows-1252">', ""]) {
      const { content, discovered, metadata } = await read(Buffer.from(head + body, "latin1"));
      expect(content).toEqual({
        markdown: "Thé [vert](https://a.test/a?%E9) ![x](https://a.test/i?%E9)",
        links: ["https://a.test/a?%E9"],
        images: ["https://a.test/i?%E9"],
      });
      expect([discovered, metadata.canonicalUrl]).toEqual([content.links, "https://a.test/c?%E9"]);
    }
  });
});
