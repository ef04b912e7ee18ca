import { gzipSync } from "node:zlib";
import { DEFAULT_SCRAPE_OPTIONS } from "@longline/core";
import { describe, expect, it } from "vitest";
import { convert } from "./convert.ts";

const read = (bytes: Uint8Array, contentType?: string) =>
  convert({ bytes, url: "https://a.test/file", contentType }, DEFAULT_SCRAPE_OPTIONS);
const markdownOf = async (bytes: Uint8Array, contentType?: string) => (await read(bytes, contentType)).content.markdown;
const raw = (text: string) => Buffer.from(text, "latin1");

const JAPANESE = "\x93\xfa\x96\x7b\x8c\xea";
const RUSSIAN = "\xcf\xf0\xe8\xe2\xe5\xf2";

describe("an encoding", () => {
  it.each([
    ['<meta charset="Shift_JIS">', JAPANESE, "日本語"],
    ['<meta http-equiv="Content-Type" content="text/html; charset=gbk">', "\xd6\xd0\xce\xc4", "中文"],
    ["<meta charset=windows-1251>", RUSSIAN, "Привет"],
    ['<?xml version="1.0" encoding="windows-1251"?>', RUSSIAN, "Привет"],
  ])("is taken from %s", async (declaration, bytes, text) => {
    const page = await read(raw(`${declaration}<title>${bytes}</title><p>${bytes}`), "text/html");
    expect([page.metadata.title, page.content.markdown]).toEqual([text, text]);
  });

  it("is taken from a meta tag late in a long head", async () => {
    const page = `<head><style>${" ".repeat(5000)}</style><meta charset=iso-8859-2></head><body>\xb3`;
    expect(await markdownOf(raw(page), "text/html")).toBe("ł");
  });

  it("is taken from the header before a meta tag, unless the header's is unknown", async () => {
    expect(await markdownOf(raw(`<meta charset=gbk>${RUSSIAN}`), 'Text/HTML;Charset="cp1251"')).toBe("Привет");
    expect(await markdownOf(raw(`<meta charset=cp1251>${RUSSIAN}`), "text/html; charset=none")).toBe("Привет");
  });

  it("is taken from a BOM before all else, and the BOM is not output", async () => {
    expect(await markdownOf(Buffer.from("\ufeffé"), "text/plain; charset=windows-1251")).toBe("é");
    expect(await markdownOf(Buffer.from("\ufeff<p>Wide é text here</p>", "utf16le"))).toBe("Wide é text here");
  });

  it("may be UTF-16 named only by the header", async () => {
    expect(await markdownOf(Buffer.from("Wide text here", "utf16le"), "text/plain; charset=utf-16")).toBe(
      "Wide text here",
    );
  });

  it("labelled ISO-8859-1 is windows-1252", async () => {
    expect(await markdownOf(raw("\x80\x92"), "text/html; charset=ISO-8859-1")).toBe("€’");
  });

  it("is not taken from a meta tag that plain text quotes", async () => {
    expect(await markdownOf(Buffer.from("<meta charset=gbk> é"), "text/plain")).toBe("<meta charset=gbk> é");
  });

  it.each([
    [Buffer.from("café"), "café"],
    [Buffer.from("日本語のページ").subarray(0, -1), "日本語のペー\ufffd"],
    [raw("caf\xe9 cr\xe8me"), "café crème"],
    [raw(`${RUSSIAN} \xfd\xf2\xee \xed\xe0\xf8\xe0 \xf1\xf2\xf0\xe0\xed\xe8\xf6\xe0`), "Привет это наша страница"],
    [
      raw(`${JAPANESE}\x82\xcc\x83\x79\x81\x5b\x83\x57\x82\xc5\x82\xb7\x81\x42`.repeat(2)),
      "日本語のページです。".repeat(2),
    ],
  ])("is worked out when nothing declares it (%#)", async (bytes, text) => {
    expect(await markdownOf(bytes, "text/html")).toBe(text);
  });

  it.each([
    ["pl", "\xb3\xb9ka i \x9cnieg", "łąka i śnieg", "windows-1250"],
    ["pl-PL", "\xb3\xb1ka i \xb6nieg", "łąka i śnieg", "iso-8859-2"],
    ["tr", "da\xf0 ve k\xfd\xfe", "dağ ve kış", "windows-1254"],
    ["lt", "a\xe8i\xfb", "ačiū", "windows-1257"],
    ["fr", "cr\xe8me", "crème", "windows-1252"],
  ])("is guessed from the language %s, with a warning", async (language, bytes, text, encoding) => {
    const page = await read(raw(`<html lang="${language}"><p>${bytes}`), "text/html");
    expect(page.content.markdown).toBe(text);
    expect(page.warnings).toContainEqual(expect.stringContaining(encoding));
  });

  it("is not UTF-8 just because a label says so", async () => {
    const page = await read(raw("<meta charset=utf-8>caf\xe9 cr\xe8me"), "text/html");
    expect(page.content.markdown).toBe("café crème");
    expect(page.warnings).toContainEqual(expect.stringContaining("labelled UTF-8"));
  });

  it("stays UTF-8 despite a stray byte, with a warning", async () => {
    const page = await read(Buffer.concat([Buffer.from("<p>日本語のページ"), raw("\xeb!")]), "text/html");
    expect(page.content.markdown).toBe("日本語のページ\ufffd!");
    expect(page.warnings).toContainEqual(expect.stringContaining("not valid UTF-8"));
  });

  it("of an HTML page is UTF-8 after a BOM, whatever the header says", async () => {
    expect(await markdownOf(Buffer.from("\ufeff<p>é"), "text/html; charset=windows-1251")).toBe("é");
  });
});

describe("a body", () => {
  it.each([
    ["text/plain", "# Title\n\n\n*a_b* <b>\r\n"],
    ["text/markdown", "<div>\n\n- x\n"],
    ["application/json", '{\n  "a_b": ["<p>"]\n}'],
    ["text/html", '{"a_b": ["<p>"]}'],
    ["application/rss+xml", "<rss>\n<title>a_b</title></rss>"],
    ["application/octet-stream", "MZ is a_b\n"],
    ["application/pdf", ""],
    ["text/html", ""],
  ])("of type %s passes unchanged: %j", async (contentType, text) => {
    expect(await markdownOf(Buffer.from(text), contentType)).toBe(text);
  });

  it.each([undefined, "application/pdf", "application/octet-stream", "application/xml"])(
    "that is HTML is read as HTML when labelled %s",
    async (contentType) => {
      expect(await markdownOf(raw("<!-- x -->\n<!DOCTYPE html><h1>Gone</h1>"), contentType)).toBe("# Gone");
    },
  );

  it("of a few words of text is a success", async () => {
    const page = await read(Buffer.from("Version 4.2 is out. The download is on the usual mirror now."), "text/plain");
    expect(page).toMatchObject({ kind: "text", quality: "ok", warnings: [] });
  });

  it("that is empty is not taken for a block", async () => {
    expect(await read(raw(""), "text/html")).toMatchObject({ content: { markdown: "" }, quality: "thin" });
  });

  it("with stray NULs is still text", async () => {
    expect(await markdownOf(raw("a\0b\0 \\u0000"), "text/plain")).toBe("ab \\u0000");
    expect(await markdownOf(raw(`<p>a${"\0".repeat(50)}b`), "text/html")).toBe("ab");
  });

  it.each([
    ["ZIP", raw("PK\x03\x04abc")],
    ["EPUB", raw(`PK\x03\x04${"\0".repeat(26)}mimetypeapplication/epub+zip`)],
    ["PNG", raw("\x89PNG\r\n\x1a\n")],
    ["gzip", gzipSync("text")],
    ["binary data", Uint8Array.from({ length: 512 }, (_, index) => index * 37)],
  ])("that is %s is refused by name, whatever its label", async (name, bytes) => {
    for (const contentType of ["text/html", "application/octet-stream", undefined]) {
      await expect(read(bytes, contentType)).rejects.toMatchObject({
        code: "unsupported_content",
        message: expect.stringContaining(name),
      });
    }
  });
});
