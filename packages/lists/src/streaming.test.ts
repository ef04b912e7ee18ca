import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { DEFAULTS, inPieces, read, readPieces } from "../test/read.ts";
import { readList } from "./read-list.ts";

const [A, B] = ["https://a.test/1", "https://b.test/2"];
const urlAt = (index: number) => `https://a.test/é/${index}`;
const times = (count: number, row: (url: string, index: number) => string) =>
  Array.from({ length: count }, (_, index) => row(urlAt(index), index)).join("");

const FORMS: [name: string, start: string, row: (url: string, index: number) => string, end: string][] = [
  ["text with CR", "", (url) => `${url}\r`, ""],
  ["CSV with CRLF", "id,url,note\r\n", (url, index) => `${index},${url},"a\r\n""b"""\r\n`, ""],
  ["JSON Lines", "", (url, index) => `{"url":"${url}","id":${index}}\n`, ""],
  ["a JSON list on one line", "[", (url, index) => `{"u":"${url}","n":-Infinity,"id":${index},"x":"\\u00e9"},`, "]"],
  ["wrapped JSON", `{"tags":[${"1,".repeat(1_500)}1],"data":{"urls":[\n`, (url) => `"${url}", /* c */\n`, ']},"n":1}'],
  ["a sitemap", "<urlset>\n", (url) => `<url><loc>${url.replace("é", "&#233;")}</loc><x/></url>\n`, "</urlset>"],
];

describe.each(FORMS)("%s", (_, start, row, end) => {
  it("gives the same rows wherever its pieces end", async () => {
    const bytes = Buffer.from(start + times(1_300, row) + end);
    const whole = await read(bytes);
    expect(whole).toMatchObject({ urls: Array.from({ length: 1_300 }, (_, index) => urlAt(index)), rejected: [] });
    // The start is held for the sample, so only what follows it arrives in such pieces.
    async function* endingInBytes() {
      yield bytes.subarray(0, -1_000);
      yield* inPieces(bytes.subarray(-1_000), 1);
    }
    expect(await readPieces(endingInBytes(), { maxRowChars: 2 ** 16 })).toEqual(whole);
  });

  it.each(["plain", "gzipped"])("is read only as far as its rows are taken, when %s and endless", async (kind) => {
    const pack = kind === "plain" ? Buffer.from : gzipSync;
    const piece = pack(times(1_000, row));
    async function* endless() {
      yield pack(start);
      for (;;) yield piece;
    }
    let taken = 0;
    for await (const rows of readList(endless(), { ...DEFAULTS, maxRowChars: 2 ** 17 })) {
      taken += rows.filter(({ problem }) => !problem).length;
      if (taken > 5_000) break;
    }
    expect(taken).toBeLessThan(7_000);
  });
});

describe("what would fill the memory", () => {
  it.each([
    ["a quote that is never closed", `url,note\n${A},"`, "x\n", "Line 2: The row has more than 20000 characters"],
    ["a JSON string", '["', "x", "A value has more than"],
    ["a JSON comment", "[/*", "x", "A value has more than"],
    ["a JSON item", "[[", "[],", "An item of the JSON holds more"],
    ["a JSON object", "{", '"a":[1],', "An item of the JSON holds more"],
    ["an XML comment", "<urlset><!--", "x", "An element of the sitemap has more"],
    ["a <loc>", "<urlset><url><loc>", "x<b/>", "An element of the sitemap has more"],
    ["XML's nesting", "<urlset>", "<a>", "nested more than 64"],
  ])("is refused: %s that never ends", async (_, start, filler, cause) => {
    async function* endless() {
      yield Buffer.from(start);
      for (;;) yield Buffer.from(filler.repeat(1_000));
    }
    expect((await readPieces(endless(), { maxRowChars: 20_000 })).error?.message).toContain(cause);
  });

  it("costs only its own line in text and in JSON Lines", async () => {
    for (const [first, last] of [
      [A, B],
      [`{"url":"${A}"}`, `{"url":"${B}"}`],
    ]) {
      const list = await read(`${first}\n${first}\n${"x".repeat(30_000)}\n${last}`, { maxRowChars: 20_000 });
      expect(list).toMatchObject({ lines: [1, 2, 4], rejected: ["Line 3: The row has more than 20000 characters."] });
    }
  });
});

describe("a long JSON document", () => {
  const long = times(1_100, (url) => `"${url}",`);

  it("is refused when a second list of URLs follows, unless one is named", async () => {
    const text = `{"done":[${long}],"todo":["${B}"]}`;
    await expect(read(text)).rejects.toThrow("More than one field holds URLs");
    expect((await read(text, { urlColumn: "todo" })).urls).toEqual([B]);
    expect((await read(text, { urlColumn: "done" })).urls).toHaveLength(1_100);
  });

  it("gives an id that only a late item has", async () => {
    const text = `[${times(1_100, (url) => `{"url":"${url}"},`)}{"url":"${B}","customId":7,"metadata":{"a":1}}]`;
    expect((await read(text)).labels.at(-1)).toEqual({ customId: 7, custom: { a: 1 } });
  });
});

describe("a list in a code page", () => {
  // ソ ends in the byte of a backslash.
  const shiftJis = (text: string) => Buffer.from(text.replace("ソ", "\x83\x5c"), "latin1");

  it.each([`[{"n":"ソ","url":"${A}"}]`, `{"n":"ソ","url":"${A}"}\n{"url":"${A}"}\n{"url":"${A}"}`])(
    "names the encoding as the cause when it breaks JSON: %j",
    async (text) => {
      const { error, rejected } = await readPieces(inPieces(shiftJis(text), 99));
      expect(error?.message ?? rejected[0]).toMatch(/cannot be decoded.*encoding=/);
      expect(await read(shiftJis(text), { encoding: "shift_jis" })).toMatchObject({
        rejected: [],
        lines: expect.arrayContaining([1]),
      });
    },
  );

  it.each(["latin1", "utf8"] as const)("is read if a sitemap declares it, though it may be %s", async (encoding) => {
    const xml = `<?xml version="1.0" encoding="ISO-8859-1"?><urlset><url><loc>${A}é</loc></url></urlset>`;
    expect((await read(Buffer.from(xml, encoding))).urls).toEqual([`${A}é`]);
  });
});
