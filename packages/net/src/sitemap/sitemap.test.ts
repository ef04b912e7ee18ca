import { gzipSync } from "node:zlib";
import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseSitemap } from "./sitemap.ts";
import { createXmlReader } from "./xml.ts";

const SITE = "https://site.test";
const parse = (input, maxBytes = 50_000_000) =>
  parseSitemap(Buffer.from(input), new URL(`${SITE}/map.xml`), { maxBytes });
const pathsIn = async (input, maxBytes) => (await parse(input, maxBytes)).pages.map((url) => url.replace(SITE, ""));
const urlset = (...locations) =>
  `<urlset>${locations.map((loc) => `<url><loc>${loc}</loc></url>`).join("\n")}</urlset>`;
const MANY = Array.from({ length: 10_000 }, (_, index) => `/p?n=${index}&x=1`);
const LARGE = urlset(...MANY.map((path, index) => (index % 2 ? `<![CDATA[${path}]]>` : path.replace("&", "&amp;"))));

describe("a sitemap", () => {
  it.each([
    ["padding and CDATA", urlset(`\n ${SITE}/a \n`, ` <![CDATA[ ${SITE}/b?x&amp;y ]]> `), ["/a", "/b?x&amp;y"]],
    ["entities and bare ampersands", urlset("/a?x=1&amp;y=&#50;", "/b?x=1&copy=2"), ["/a?x=1&y=2", "/b?x=1&copy=2"]],
    ["repeats and non-URLs", urlset("/a", "/a", " ", "mailto:a@site.test", "http://[bad"), ["/a"]],
    ["prefixes", '<s:urlset xmlns:s="x"><s:url><s:loc>/a</s:loc></s:url></s:urlset>', ["/a"]],
    [
      "images, videos and translations",
      `<urlset><url><image:image><image:loc>/i</image:loc></image:image><image:loc>/j</image:loc><video><loc>/v</loc></video>
       <xhtml:link rel="alternate" href="/de"/><loc>/a</loc></url></urlset>`,
      ["/a"],
    ],
    ["comments", "<urlset><!-- <url><loc>/no</loc></url> --><url><loc>/a</loc></url></urlset>", ["/a"]],
    ["missing end tags", "<urlset><url><loc>/a<url><loc>/b</url><url><loc>/cu", ["/a", "/b"]],
    ["a warning before it", `<br /><b>Warning</b>: late\n<?xml version="1.0"?>${urlset("/a")}`, ["/a"]],
    ["plain text", `\uFEFF${SITE}/a\r\n\n  ${SITE}/b \rnot a url\n${SITE}/c`, ["/a", "/b", "/c"]],
    [
      "RSS",
      `<rss><channel><link>/</link><image><url>/i</url><link>/</link></image>
       <item><description>x</description><atom:link href="/no"/><link>/a</link></item></channel></rss>`,
      ["/a"],
    ],
    [
      "Atom",
      `<feed><link href="/"/><entry><link rel="edit" href="/e"/><link href="/a?x&amp;y"/></entry>
       <entry><source><link href="/s"/></source><link href="/b" rel="alternate"></link></entry></feed>`,
      ["/a?x&y", "/b"],
    ],
    ["an HTML page", `<!doctype html><body>\n${SITE}/a\n${urlset("/b")}`, []],
    ["an HTML fragment", `<h1>Not found</h1>\n${SITE}/a\n`, []],
    ["nothing", "", []],
  ])("is read with %s", async (_title, input, expected) => {
    expect(await pathsIn(input)).toEqual(expected);
  });

  it("lists other sitemaps when it is an index", async () => {
    const index = "<sitemapindex><sitemap><loc>one.xml.gz</loc><lastmod>2020</lastmod></sitemap></sitemapindex>";
    expect(await parse(index)).toEqual({ pages: [], sitemaps: [`${SITE}/one.xml.gz`] });
  });

  const xml = urlset("/é");
  it.each([
    ["UTF-8 with a BOM", `\uFEFF${xml}`],
    ["UTF-16LE", Buffer.from(`\uFEFF${xml}`, "utf16le")],
    ["UTF-16BE", Buffer.from(`\uFEFF${xml}`, "utf16le").swap16()],
    ["UTF-16 with no BOM", Buffer.from(xml, "utf16le")],
    ["Latin-1", Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${xml}`, "latin1")],
    ["gzip", gzipSync(xml)],
    ["gzip twice", gzipSync(gzipSync(xml))],
    [
      "gzip with a file name, and junk after it",
      Buffer.concat([Buffer.from("1f8b08080000000000036100", "hex"), gzipSync(xml).subarray(10), Buffer.from("junk")]),
    ],
    ["gzip cut short", gzipSync(xml).subarray(0, -10)],
  ])("is recognised as %s", async (_title, bytes) => {
    expect(await pathsIn(bytes)).toEqual(["/%C3%A9"]);
  });
});

describe("a large or broken sitemap", () => {
  it.each([
    ["XML", LARGE],
    ["text", MANY.map((path) => SITE + path).join("\n")],
  ])("in %s is read whole while other work runs", async (_title, input) => {
    let ranMeanwhile = false;
    setImmediate(() => {
      ranMeanwhile = true;
    });
    expect(await pathsIn(input)).toEqual(MANY);
    expect(ranMeanwhile).toBe(true);
  });

  it("stops at the limit and invents no URL from a cut one", async () => {
    const list = `${SITE}/a\n${SITE}/long-name\n`.repeat(100);
    expect(await pathsIn(list, 42)).toEqual(["/a"]);
    expect(await pathsIn(gzipSync(list), 42)).toEqual(["/a"]);
    expect(await pathsIn(gzipSync(LARGE), 80)).toEqual([MANY[0]]);
  });

  it("reads the same wherever its slices end", () => {
    const text = urlset("/a?x&amp;y=&#50;&z", "<![CDATA[/b]]>");
    for (let size = 1; size < text.length; size++) {
      const found = [];
      const reader = createXmlReader(text, (_kind, location) => found.push(location));
      for (let start = 0; start < text.length; start += size) reader.write(text.slice(start, start + size));
      expect(found).toEqual(["/a?x&y=2&z", "/b"]);
    }
  });

  it("survives 200,000 unclosed elements", async () => {
    expect(await pathsIn(`<urlset>${"<a></b>".repeat(200_000)}<url><loc>/a</loc>`)).toEqual(["/a"]);
  });

  it("gives only http(s) URLs and never throws, whatever the bytes", async () => {
    const piece = fc.constantFrom(
      ..."<url> <loc> </loc> </url> <![CDATA[ ]]> &#x110000; &#0; & < <!-- /a x: \0".split(" "),
    );
    const soup = fc.array(piece, { maxLength: 30 }).map((pieces) => Buffer.from(`<urlset>${pieces.join("")}`));
    const start = fc.constantFrom([], [0x1f, 0x8b, 8], [0xff, 0xfe]);
    const noise = fc.tuple(start, fc.uint8Array()).map(([head, tail]) => Buffer.from([...head, ...tail]));
    await fc.assert(
      fc.asyncProperty(fc.oneof(soup, noise), async (bytes) => {
        expect((await parse(bytes)).pages.filter((url) => !/^https?:\/\//.test(url))).toEqual([]);
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});
