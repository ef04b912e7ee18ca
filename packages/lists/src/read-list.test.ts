import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { type Options, read } from "../test/read.ts";

const FIXTURES = new URL("fixtures/", import.meta.url);
const LISTED = [
  "https://example.com/docs/intro",
  "https://example.org/café?page=2&tags=a,b",
  "https://www.example.net/",
];
const [A, B] = ["https://a.test/1", "https://b.test/2"];

describe.each(readdirSync(FIXTURES))("the list %s", (name) => {
  const text = readFileSync(new URL(name, FIXTURES), "utf8");

  it.each<[string, Buffer]>([
    ["as it is", Buffer.from(text)],
    ["with a BOM and CRLF", Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`)],
    ["with CR alone", Buffer.from(text.replaceAll("\n", "\r"))],
    ["with blank lines", Buffer.from(`\n${text.replaceAll("\n", "\n \n")}`)],
    ["in UTF-16", Buffer.from(`\uFEFF${text}`, "utf16le")],
    ["in big-endian UTF-16 with no BOM", Buffer.from(text, "utf16le").swap16()],
    ["gzipped", gzipSync(text)],
  ])("gives its URLs %s", async (_, bytes) => {
    expect(await read(bytes)).toMatchObject({ urls: LISTED, rejected: [] });
  });

  it("is not guessed at in a code page, and is read once that is named", async () => {
    const bytes = Buffer.from(text, "latin1");
    expect((await read(bytes)).rejected).toEqual([expect.stringMatching(/^Line \d+: .*encoding=/)]);
    expect((await read(bytes, { encoding: "windows-1252" })).urls).toEqual(LISTED);
  });
});

describe("a list", () => {
  it.each([
    ["bullets, brackets and comments", `# mine\n- <${A}>\n2. [two](${B}) # later`],
    ["a title with a comma", `Links, March\n${A}\n${B}`],
    ["a title above a header", `Links, March\n\nurl\n${A}\n${B}`],
    ["quotes and invisible spaces", `"${A}"\n\u200b'${B}'\u00a0`],
    ["no header", `${A},First page\n${B},Second page`],
    ["a title and no header", `My pages\n1,${A}\n2,${B}`],
    ["an empty last column", `${A};\n${B};`],
    ["Excel's separator line", `sep=;\nname;url\nx;${A}\ny;${B}`],
    ["spaces around quotes", `name, url\n"x, y" , "${A}" \nz, ${B}`],
    ["a header that repeats", `name,url\nx,${A}\nname,url\ny,${B}`],
    ["a header that begins with #", `#,url\n1,${A}\n2,${B}`],
    ["empty first cells", `note\turl\n\t${A}\nx\t${B}`],
    [
      "columns that only resemble URLs",
      `file,mail,price,domain,url\na.txt,a@b.com,1.5,a.com,${A}\nb.pdf,c@d.com,2.5,b.com,${B}`,
    ],
    ["JSON's comments and trailing commas", `// mine\n["${A}", /* two */ "${B}",]`],
    ["Python's NaN", `[{"url":"${A}","n":NaN},{"url":"${B}","n":-Infinity}]`],
    ["a code fence", `\`\`\`json\n["${A}",\n"${B}"]\n\`\`\`\n`],
    ["a NUL in another column", `name,url\nx\0,${A}\ny,${B}`],
    ["JSON objects one after another", `{\n "url": "${A}"\n}\n{\n "url": "${B}"\n}`],
    ["JSON Lines with commas at their ends", `{"url":"${A}"},\n{"url":"${B}"},`],
    ["empty last columns, CRLF and Ctrl-Z", `${A};;\r\n${B};;\r\n\x1a`],
    ["tabs and no header", `${A}\tFirst\n${B}\tSecond`],
    ["JSON rows", `[["x", "${A}"], ["y", "${B}"]]`],
    ["JSON strings, one a line", `"${A}"\n"${B}"`],
    ["JSON Lines of a string and an object", `"${A}"\r\n{"url":"${B}","customId":"b"}`],
    [
      "a sitemap's prefix",
      `<s:urlset><s:url><s:loc>${A}</s:loc></s:url><s:url><s:loc>\n${B}\n</s:loc><x/></s:url></s:urlset>`,
    ],
  ])("is read with %s", async (_, text) => {
    expect(await read(text)).toMatchObject({ urls: [A, B], rejected: [] });
  });

  it("does not call Excel's separator line a heading", async () => {
    expect(await read(`sep=;\nid;url\n1;${A}`)).toMatchObject({ urls: [A], notes: [] });
  });

  it("reports a row with a stray comma, and does not take its URL for another column's", async () => {
    const { urls, rejected, columns } = await read(`name,id,url\nAlpha, Inc,1,${A}\nBeta,2,${B}`);
    expect([urls, columns]).toEqual([[B], { url: "url", id: "id" }]);
    expect(rejected).toEqual([expect.stringMatching(/^Line 2: The row has more than 3 cells/)]);
  });

  it("takes bare domains", async () => {
    expect(await read("example.com\nwww.example.org/a")).toMatchObject({
      urls: ["example.com", "www.example.org/a"],
    });
  });

  it("says which line it took for a heading", async () => {
    expect((await read(`\nintranet\n${A}`)).notes).toEqual(['Line 2: Took "intranet" for a heading.']);
  });

  it("needs no encoding when only other columns are in a code page", async () => {
    expect((await read(Buffer.from(`name,url\nCafé,${A}`, "latin1"))).urls).toEqual([A]);
  });
});

describe("a row that is not a URL", () => {
  it.each([
    ["text", `htp://typo.test\n${A}\n\n3.14\n${B} and more\n${A} ${B}`, [1, 4, 5, 6]],
    ["CSV", `name,url\nx,n/a\n"two\nlines",${A}\ny,\n\nz,${B},cut`, [2, 5, 7]],
    ["JSON", `[\n"${A}",\nnull,\n7,\n{}\n]`, [3, 4, 5]],
    ["JSON Lines", `{"url":"${A}"}\n\n{"url":\n{"name":"x"}`, [3, 4]],
    ["a sitemap", `<urlset>\n<url><loc>${A}</loc></url>\n<url></url>\n<url><loc>/b</loc></url></urlset>`, [3, 4]],
  ])("is named by its line in %s, and the rest is kept", async (_, text, lines) => {
    const { urls, rejected } = await read(text);
    expect(urls).toEqual([A]);
    expect(rejected.map((message) => Number(/^Line (\d+): /.exec(message)?.[1]))).toEqual(lines);
  });
});

describe("a list that could be read in two ways", () => {
  it.each<[string, RegExp, Options, string[]]>([
    [`Old,New\n${A},${B}`, /urlColumn[\s\S]*1 "Old".*line 2\n.*2 "New"/, { urlColumn: "new" }, [B]],
    [`${A}\t${B}`, /More than one column/, { urlColumn: "2" }, [B]],
    [`[{"url":"${A}","logo":{"src":"${B}"}}]`, /"logo.src"/, { urlColumn: "logo.src" }, [B]],
    [`{"done":["${A}"],"todo":["${B}"]}`, /More than one field/, { urlColumn: "todo" }, [B]],
    [`{"url":"${A}","url":"${B}"}`, /"url \(2\)"/, { urlColumn: "url" }, [A]],
    [`${A},5\n${B},6`, /Line 1: .*part of the URL/, { format: "csv" }, [A, B]],
    [`${A},5`, /format=text/, { format: "text" }, [`${A},5`]],
  ])("says why, and an option settles it: %j", async (text, reason, options, urls) => {
    await expect(read(text)).rejects.toThrow(reason);
    expect(await read(text, options)).toMatchObject({ urls, rejected: [] });
  });
});

describe("a list that cannot be read", () => {
  it.each<[string, string, Options?]>([
    [`name,url\nx,${A}\n"y,${B}`, "Line 3: A quote opens"],
    [`name,url\n"x,${A}\ny",${B}`, "Line 2: A quoted value runs on"],
    [`name,url\nx,${A}`, 'no column "link". The columns are "name", "url"', { urlColumn: "link" }],
    ["name,age\nx,1", "No column holds URLs"],
    [`[\n"${A}"\n"${B}"]`, "Line 3: The JSON is not valid"],
    ["[".repeat(10_000), "nested"],
    [`<urlset>\n<url><loc>${A}</loc></url><url><loc>https://b.te`, "cut short"],
    [`<sitemapindex><sitemap><loc>${A}</loc></sitemap></sitemapindex>`, "sitemap index"],
    ["<!doctype html><html></html>", "begins with <html>"],
    ["\0".repeat(64), "not text"],
    ["PK\x03\x04", "Save it as CSV"],
    ["{\\rtf1\\ansi", "rich text"],
    ["PAR1\x15\x04", "Parquet"],
    [`["${A}",`, "cut short"],
    [`<urlset><url><loc>${A}</loc></url><url>`, "cut short"],
    [`<urlset><url><loc>${A}</loc></url></urlset>`, "Leave out idColumn", { idColumn: "id" }],
    [A, "not a known encoding", { encoding: "ansi-ish" }],
  ])("is refused with the cause (case %#)", async (text, cause, options) => {
    await expect(read(text, options)).rejects.toThrow(cause);
  });
});
