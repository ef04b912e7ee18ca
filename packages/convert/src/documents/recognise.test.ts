import { describe, expect, it } from "vitest";
import { parseContentType, recogniseContent } from "../content-kind.ts";
import { EPUB, GUIDE_DOCX, makeZip } from "./fixtures/office.ts";
import { REPORT_PDF } from "./fixtures/pdf.ts";

const kindOf = (bytes: Uint8Array, label = "") => recogniseContent(bytes, parseContentType(label));

describe("a file's bytes", () => {
  it.each(["", "text/html", "text/plain", "application/octet-stream", "application/zip"])(
    "outrank the label %j",
    (label) => {
      expect([kindOf(REPORT_PDF, label), kindOf(GUIDE_DOCX, label)]).toEqual(["pdf", "docx"]);
    },
  );

  it("are a PDF after a server's stray notice, but not in a page that quotes one", () => {
    expect(kindOf(Buffer.concat([Buffer.from("<b>Notice</b>: undefined index\n"), REPORT_PDF]))).toBe("pdf");
    expect(kindOf(Buffer.from(`<html><pre>${REPORT_PDF}</pre></html>`), "application/pdf")).toBe("html");
  });

  it.each([
    ["an EPUB book", EPUB],
    ["a ZIP archive", makeZip({ "backup/word/document.xml": "" })],
    ["an Excel workbook", makeZip({ "xl/workbook.xml": "" })],
    ["a PowerPoint presentation", makeZip({ "ppt/presentation.xml": "" })],
    ["an OpenDocument file", makeZip({ "META-INF/manifest.xml": "" })],
    ["Microsoft Office", Buffer.from("d0cf11e0a1b11ae1", "hex")],
  ])("are refused by name for %s", (name, bytes) => {
    expect(() => kindOf(bytes, "text/html")).toThrow(name);
  });
});
