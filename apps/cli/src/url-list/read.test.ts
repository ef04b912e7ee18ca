import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { type ListOptions, readUrlList } from "./read.ts";

const FIXTURES = new URL("fixtures/", import.meta.url);
const LISTED = [
  "https://example.com/docs/intro",
  "https://example.org/café?page=2&tags=a,b",
  "https://www.example.net/",
];
const [A, B] = ["https://a.test/1", "https://b.test/2"];

const read = (text: string, options?: ListOptions) => readUrlList(Buffer.from(text), options);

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
  ])("gives its URLs %s", (_, bytes) => {
    expect(readUrlList(bytes)).toMatchObject({ urls: LISTED, rejected: [], repeats: 0 });
  });

  it("is not guessed at in a code page, and is read once that is named", () => {
    const bytes = Buffer.from(text, "latin1");
    expect(() => readUrlList(bytes)).toThrow(/^Line \d+: .*--encoding/);
    expect(readUrlList(bytes, { encoding: "windows-1252" }).urls).toEqual(LISTED);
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
    ["JSON rows", `[["x", "${A}"], ["y", "${B}"]]`],
    ["JSON strings, one a line", `"${A}"\n"${B}"`],
    [
      "a sitemap's prefix",
      `<s:urlset><s:url><s:loc>${A}</s:loc></s:url><s:url><s:loc>\n${B}\n</s:loc><x/></s:url></s:urlset>`,
    ],
  ])("is read with %s", (_, text) => {
    expect(read(text)).toMatchObject({ urls: [A, B], rejected: [] });
  });

  it("takes bare domains, and counts repeats", () => {
    expect(read("example.com\nwww.example.org/a\nexample.com")).toMatchObject({
      urls: ["example.com", "www.example.org/a"],
      repeats: 1,
    });
  });

  it("says which line it took for a heading", () => {
    expect(read(`\nintranet\n${A}`).notes).toEqual(['Line 2: Took "intranet" for a heading.']);
  });

  it("needs no encoding when only other columns are in a code page", () => {
    expect(readUrlList(Buffer.from(`name,url\nCafé,${A}`, "latin1")).urls).toEqual([A]);
  });
});

describe("a row that is not a URL", () => {
  it.each([
    ["text", `htp://typo.test\n${A}\n\n3.14\n${B} and more\n${A} ${B}`, [1, 4, 5, 6]],
    ["CSV", `name,url\nx,n/a\n"two\nlines",${A}\ny,\n\nz,${B},cut`, [2, 5, 7]],
    ["JSON", `[\n"${A}",\nnull,\n7,\n{}\n]`, [3, 4, 5]],
    ["JSON Lines", `{"url":"${A}"}\n\n{"url":\n{"name":"x"}`, [3, 4]],
    ["a sitemap", `<urlset>\n<url><loc>${A}</loc></url>\n<url></url>\n<url><loc>/b</loc></url></urlset>`, [3, 4]],
  ])("is named by its line in %s, and the rest is kept", (_, text, lines) => {
    const { urls, rejected } = read(text);
    expect(urls).toEqual([A]);
    expect(rejected.map((message) => Number(/^Line (\d+): /.exec(message)?.[1]))).toEqual(lines);
  });
});

describe("a list that could be read in two ways", () => {
  it.each<[string, RegExp, ListOptions, string[]]>([
    [`Old,New\n${A},${B}`, /--column[\s\S]*1 "Old".*line 2\n.*2 "New"/, { column: "new" }, [B]],
    [`${A}\t${B}`, /More than one column/, { column: "2" }, [B]],
    [`[{"url":"${A}","logo":{"src":"${B}"}}]`, /"logo.src"/, { column: "logo.src" }, [B]],
    [`{"done":["${A}"],"todo":["${B}"]}`, /More than one field/, { column: "todo" }, [B]],
    [`{"url":"${A}","url":"${B}"}`, /"url \(2\)"/, { column: "url" }, [A]],
    [`${A},5\n${B},6`, /Line 1: .*part of the URL/, { format: "csv" }, [A, B]],
    [`${A},5`, /--format text/, { format: "text" }, [`${A},5`]],
  ])("says why, and an option settles it: %j", (text, reason, options, urls) => {
    expect(() => read(text)).toThrow(reason);
    expect(read(text, options)).toMatchObject({ urls, rejected: [] });
  });
});

describe("a list that cannot be read", () => {
  it.each<[string, string, ListOptions?]>([
    [`name,url\nx,${A}\n"y,${B}`, "Line 3: A quote opens"],
    [`name,url\n"x,${A}\ny",${B}`, "Line 2: A quoted value runs on"],
    [`name,url\nx,${A}`, 'no column "link". The columns are "name", "url"', { column: "link" }],
    ["name,age\nx,1", "No column holds URLs"],
    [`[\n"${A}"\n"${B}"]`, "Line 3: The JSON is not valid"],
    ["[".repeat(10_000), "nested"],
    [`<urlset>\n<url><loc>${A}</loc></url><url><loc>https://b.te`, "cut short"],
    [`<sitemapindex><sitemap><loc>${A}</loc></sitemap></sitemapindex>`, "sitemap index"],
    ["<!doctype html><html></html>", "begins with <html>"],
    ["\0".repeat(64), "not text"],
    ["PK\x03\x04", "Save it as CSV"],
    [A, "not a known encoding", { encoding: "ansi-ish" }],
  ])("is refused with the cause (case %#)", (text, cause, options) => {
    expect(() => read(text, options)).toThrow(cause);
  });
});
