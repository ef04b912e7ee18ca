import { describe, expect, it } from "vitest";
import { page, startSite } from "../support/site.ts";
import { LONG_TIMEOUT, sharedCluster } from "../support/suite.ts";
import { EPUB, GUIDE_DOCX, makePdf, makeZip, REPORT_MARKDOWN, REPORT_PDF } from "./files.ts";

const { api } = await sharedCluster();

const file = (body: Uint8Array, type = "application/octet-stream") => ({ body, headers: { "content-type": type } });
const serve = async (body: Uint8Array, type?: string) =>
  (await startSite({ "*": file(body, type) })).url("/download?id=1");

describe.concurrent("a PDF", LONG_TIMEOUT, () => {
  it.each(["application/octet-stream", "text/html"])("is recognised by its bytes when served as %s", async (type) => {
    expect(await api.scrape(await serve(REPORT_PDF, type))).toEqual({
      markdown: REPORT_MARKDOWN,
      metadata: expect.objectContaining({ title: "Report 2025", numPages: 2, renderedWith: "pdf", quality: "ok" }),
    });
  });

  it("is cut at maxPages in a batch, with a warning", async () => {
    const { documents } = await api.batch([await serve(REPORT_PDF)], { parsers: [{ type: "pdf", maxPages: 1 }] });
    expect(documents).toMatchObject([
      { markdown: REPORT_MARKDOWN.split("\n\n## ")[0], warning: expect.stringContaining("maxPages") },
    ]);
  });

  it.each([
    ["/v2/scrape", { parsers: [] }],
    ["/v1/scrape", { parsePDF: false }],
  ])("comes as base64 from %s with %j", async (route, options) => {
    const { body } = await api.post(route, { url: await serve(REPORT_PDF), ...options });
    expect(body.data).toMatchObject({ markdown: REPORT_PDF.toString("base64") });
  });

  it("says so when it is scanned", async () => {
    const document = await api.scrape(await serve(makePdf([[]])));
    expect(document).toMatchObject({ markdown: "", warning: expect.stringContaining("scanned") });
  });

  it("is not expected of a URL that only ends in .pdf", async () => {
    const site = await startSite({ "/report.pdf": { ...file(Buffer.from(page("Gone")), "text/html"), status: 404 } });
    expect(await api.scrape(site.url("/report.pdf"))).toMatchObject({
      markdown: expect.stringContaining("# Gone"),
      metadata: { statusCode: 404, renderedWith: "http" },
    });
  });

  it("is listed by a map without being read", async () => {
    const site = await startSite({ "/": page("Home", ["/download"]), "/download": file(REPORT_PDF) });
    expect((await api.map(site.url())).links).toContainEqual({ url: site.url("/download") });
  });
});

describe.concurrent("other files", LONG_TIMEOUT, () => {
  it("a Word document gives its headings, lists and tables", async () => {
    const { markdown, metadata } = await api.scrape(await serve(GUIDE_DOCX));
    expect(markdown).toMatch(/^# Gear\n\nCheck it \\<b\\?>daily\.\n\n- Hooks\n+ {2}1\. Sharpen\n\n\| Part \| Count \|/);
    expect(metadata.title).toBe("Hooks & lines");
  });

  it.each([
    ["encrypted", makePdf([[]], { isLocked: true })],
    ["damaged", REPORT_PDF.subarray(0, 60)],
    ["EPUB", EPUB],
    ["ZIP", makeZip({ "a.txt": "a" })],
  ])("one that is %s is an error that says so", async (cause, bytes) => {
    const { body } = await api.post("/v2/scrape", { url: await serve(bytes) });
    expect(body).toMatchObject({ code: "SCRAPE_UNSUPPORTED_FILE_ERROR", error: expect.stringContaining(cause) });
  });

  it("a crawl reads the documents that it can, skips archives by name, and lists the rest as errors", async () => {
    const site = await startSite({
      "/": page("Home", ["/report.pdf", "/guide.docx", "/book.epub", "/all.zip", "/book"]),
      "/report.pdf": file(REPORT_PDF),
      "/guide.docx": file(GUIDE_DOCX),
      "/book": file(EPUB),
    });
    expect(await api.crawl(site.url())).toMatchObject({
      paths: ["/", "/guide.docx", "/report.pdf"],
      errors: [{ url: site.url("/book"), error: expect.stringContaining("EPUB") }],
    });
  });
});
