import { Firecrawl, type ParseOptions } from "@mendable/firecrawl-js";
import { describe, expect, it } from "vitest";
import { LONG_TIMEOUT, sharedCluster } from "../support/suite.ts";
import { EPUB, GUIDE_DOCX, REPORT_MARKDOWN, REPORT_PDF, SHOP_PAGE } from "./files.ts";

const apiKey = "test-key";
const { url: apiUrl } = await sharedCluster({ LONGLINE_API_KEY: apiKey });
const client = new Firecrawl({ apiUrl, apiKey });

const parse = (filename: string, data: Buffer | string, options?: ParseOptions) =>
  client.parse({ filename, data }, options);

describe.concurrent("an upload from Firecrawl's client", LONG_TIMEOUT, () => {
  it("is a PDF by its bytes, under its own name", async () => {
    expect(await parse("年報.txt", REPORT_PDF)).toMatchObject({
      markdown: REPORT_MARKDOWN,
      metadata: {
        sourceURL: "年報.txt",
        statusCode: 200,
        numPages: 2,
        renderedWith: "pdf",
        contentType: "application/pdf",
      },
    });
  });

  it.each([
    ["guide.docx", GUIDE_DOCX, "# Gear"],
    ["part.HTML", "Some <b>bold</b> text", "Some **bold** text"],
    ["no-extension", SHOP_PAGE, "# Tackle shop"],
    ["notes.md", "<p>Kept</p> *as it is*", "<p>Kept</p> *as it is*"],
  ])("%s is read by its name and content", async (name, data, markdown) => {
    expect((await parse(name, data)).markdown).toContain(markdown);
  });

  it("takes a scrape's formats and options", async () => {
    const cut = await parse("a.pdf", REPORT_PDF, { formats: ["html"], parsers: [{ type: "pdf", maxPages: 1 }] });
    expect(cut).toMatchObject({
      html: expect.not.stringContaining("Outlook"),
      warning: expect.stringContaining("maxPages"),
    });
    const { markdown } = await parse("a.html", SHOP_PAGE, { excludeTags: ["#refunds"] });
    expect(markdown).toContain("![The shop](/shop.png)");
    expect(markdown).not.toContain("Refunds");
  });

  it("is refused with the reason when it cannot be read, is too large or takes too long", async () => {
    await expect(parse("a.pdf", EPUB)).rejects.toMatchObject({ status: 400, message: expect.stringContaining("EPUB") });
    for (const bytes of [50 * 2 ** 20 + 1, 60 * 2 ** 20]) {
      await expect(parse("a.pdf", Buffer.alloc(bytes))).rejects.toMatchObject({ status: 413 });
    }
    await expect(parse("a.html", "<p>x".repeat(500_000), { timeout: 1 })).rejects.toMatchObject({ status: 408 });
  });

  it("needs the key", async () => {
    const stranger = new Firecrawl({ apiUrl, apiKey: "wrong" });
    await expect(stranger.parse({ filename: "a.txt", data: "a" })).rejects.toMatchObject({ status: 401 });
  });

  it("can be any of the listed formats", async () => {
    expect(await client.getParseFormats()).toContainEqual({
      format: "pdf",
      kind: "document",
      extensions: [".pdf"],
      mimeTypes: ["application/pdf"],
      available: true,
    });
  });
});
