import * as fc from "fast-check";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { linesAt, makePdf, REPORT_PDF, type Text } from "./fixtures/pdf.ts";
import { readPdf } from "./pdf.ts";

const htmlOf = async (...pages: Text[][]) => (await readPdf(makePdf(pages))).html;
const PROSE = ["The boats leave the harbour before the sun is up and", "come back when the holds are full."];
const PARAGRAPH = `<p>${PROSE.join(" ")}</p>`;

describe("a PDF's structure", () => {
  it("has headings by size, then by weight", async () => {
    const html = await htmlOf([
      { text: "Title", y: 150, size: 22 },
      { text: "1. Part", y: 190, size: 15 },
      { text: "Bold point", y: 220, font: "bold" },
      ...linesAt(232, PROSE),
      { text: "A bold sentence is no heading.", y: 280, font: "bold" },
    ]);
    expect(html).toBe(
      `<h1>Title</h1><h2>1. Part</h2><h3>Bold point</h3>${PARAGRAPH}<p>A bold sentence is no heading.</p>`,
    );
  });

  it("has paragraphs that end at a gap, an indent or a short line", async () => {
    const page = [...linesAt(200, [...PROSE, ...PROSE]), ...linesAt(260, PROSE), ...linesAt(284, PROSE)];
    page[6].x = 90;
    expect(await htmlOf(page)).toBe(PARAGRAPH.repeat(4));
  });

  it("mends a broken word, and keeps a compound's hyphen", async () => {
    const lines = [
      "A deep-sea boat is an expen-",
      "sive thing, and it is a well-",
      "known fact that all deep-",
      "sea crews like the Anglo-",
      "Saxon names.",
    ];
    expect(await htmlOf(linesAt(200, lines))).toBe(
      "<p>A deep-sea boat is an expensive thing, and it is a well-known fact that all deep-sea crews like the Anglo-Saxon names.</p>",
    );
  });

  it("has nested lists whose items wrap", async () => {
    const html = await htmlOf([
      { text: "• Hooks, which are counted and sharpened", y: 200 },
      { text: "every morning", y: 212, x: 80 },
      ...linesAt(224, ["3. Small", "4. Large"], { x: 100 }),
      { text: "• Lines", y: 248 },
    ]);
    expect(html).toBe(
      '<ul><li>Hooks, which are counted and sharpened every morning<ol start="3"><li>Small</li><li>Large</li></ol></li><li>Lines</li></ul>',
    );
  });

  it("has no list where a sentence wraps before a number", async () => {
    const lines = ["The number of boats in the fleet has now risen to", "12. That is more than the harbour can hold."];
    expect(await htmlOf(linesAt(200, lines))).toBe(`<p>${lines.join(" ")}</p>`);
  });

  it("has tables, and code with its indentation", async () => {
    const html = await htmlOf([
      ...linesAt(150, PROSE),
      ...[
        ["Boat", "Tons"],
        ["Ada", "12"],
      ].flatMap((row, at) => row.map((text, column) => ({ text, y: 200 + at * 16, x: 72 + column * 100 }))),
      { text: "if (a < b)", y: 260, font: "mono" },
      { text: "haul();", y: 272, x: 84, font: "mono" },
    ]);
    expect(html).toBe(
      `${PARAGRAPH}<table><tr><th>Boat</th><th>Tons</th></tr><tr><td>Ada</td><td>12</td></tr></table><pre><code>if (a &lt; b)\n  haul();</code></pre>`,
    );
  });

  const left = [
    "The left column starts the story and",
    "carries it on for a line or two until",
    "it runs out of room and has to go",
  ];
  const right = [
    "over to the right one, where it keeps",
    "going for some time before it comes",
    "to its end at the foot of the page.",
  ];
  const columns = [...linesAt(200, left), ...linesAt(200, right, { x: 320 })];
  it.each([
    ["one after the other", columns],
    ["row by row", columns.toSorted((a, b) => a.y - b.y)],
  ])("has two columns in reading order when they are drawn %s", async (_, page) => {
    expect(await htmlOf(page)).toBe(`<p>${[...left, ...right].join(" ")}</p>`);
  });

  it("has no running headers or page numbers, and a sentence goes on over the page", async () => {
    const pages = [[PROSE[0]], [PROSE[1]], PROSE].map((lines, at) => [
      { text: "Harbour Board, confidential", y: 40 },
      ...linesAt(200, lines),
      { text: `Page ${at + 11} of 30`, y: 760, x: 280 },
    ]);
    expect(await htmlOf(...pages)).toBe(PARAGRAPH.repeat(2));
  });

  it("keeps a last line that only looks alike on each page", async () => {
    const pages = [250, 75, 980].map((total) => [...linesAt(200, PROSE), { text: `Total: ${total}`, y: 720 }]);
    expect((await htmlOf(...pages)).match(/Total: \d+/g)).toHaveLength(3);
  });

  it("has Japanese from a font that only names its encoding, with no space at a line's end", async () => {
    const page = linesAt(200, ["延縄は一本の幹縄に多くの", "枝縄を付けた漁具です。"], { font: "japanese" });
    expect(await htmlOf(page)).toBe("<p>延縄は一本の幹縄に多くの枝縄を付けた漁具です。</p>");
  });

  it("has markup only as text", async () => {
    expect(await htmlOf(linesAt(200, ["<script>a && b</script>"]))).toBe(
      "<p>&lt;script&gt;a &amp;&amp; b&lt;/script&gt;</p>",
    );
  });

  it("loses and repeats no word, wherever words are put", async () => {
    const place = fc.record({
      x: fc.integer({ min: 20, max: 450 }),
      y: fc.integer({ min: 200, max: 280 }),
      size: fc.constantFrom(8, 10, 10, 16),
      font: fc.constantFrom("body", "bold", "mono"),
    });
    const property = fc.asyncProperty(fc.array(place, { minLength: 1, maxLength: 30 }), async (places) => {
      const page = places.map((where, at) => ({ ...where, text: `w${at}w` })) as Text[];
      expect((await htmlOf(page)).match(/w\d+w/g)?.sort()).toEqual(page.map(({ text }) => text).sort());
    });
    await fc.assert(property, { seed: 3, numRuns: 100 });
  });
});

describe("a PDF", () => {
  it("gives its title and page count, and leaves the caller's bytes alone", async () => {
    const bytes = new Uint8Array(REPORT_PDF);
    expect(await readPdf(bytes)).toMatchObject({ metadata: { title: "Report 2025", numPages: 2 }, warnings: [] });
    expect(bytes).toHaveLength(REPORT_PDF.length);
  });

  it("is cut at maxPages, with a warning", async () => {
    const { html, warnings } = await readPdf(REPORT_PDF, { maxPages: 1 });
    expect(html).not.toContain("Outlook");
    expect(warnings).toEqual([expect.stringContaining("first 1 of the PDF's 2 pages")]);
    expect((await readPdf(REPORT_PDF, { maxPages: 2 })).warnings).toEqual([]);
  });

  it("warns when it is scanned, in whole or in part", async () => {
    expect(await readPdf(makePdf([[]]))).toMatchObject({ html: "", warnings: [expect.stringContaining("scanned")] });
    expect((await readPdf(makePdf([linesAt(200, PROSE), []]))).warnings).toEqual([expect.stringMatching(/no text: 2/)]);
  });

  it.each([
    ["encrypted", makePdf([[]], { isLocked: true })],
    ["damaged", REPORT_PDF.subarray(0, 60)],
    ["damaged", makePdf([])],
  ])("is refused as %s", async (cause, bytes) => {
    const refusal = { code: "unsupported_content", message: expect.stringContaining(cause) };
    await expect(readPdf(bytes)).rejects.toMatchObject(refusal);
  });

  it("is read or refused, in silence, whichever bytes are spoiled", async () => {
    const spies = (["log", "info", "warn", "error"] as const).map((level) => vi.spyOn(console, level));
    onTestFinished(() => void vi.restoreAllMocks());
    const spoils = fc.array(fc.tuple(fc.nat(REPORT_PDF.length - 1), fc.nat(255)), { minLength: 1, maxLength: 20 });
    const property = fc.asyncProperty(spoils, async (changes) => {
      const bytes = Buffer.from(REPORT_PDF);
      for (const [at, value] of changes) bytes[at] = value;
      const outcome = await readPdf(bytes).then(
        () => "read",
        (error) => error.code,
      );
      expect(["read", "unsupported_content"]).toContain(outcome);
    });
    await fc.assert(property, { seed: 3, numRuns: 100 });
    for (const spy of spies) expect(spy).not.toHaveBeenCalled();
  });
});
