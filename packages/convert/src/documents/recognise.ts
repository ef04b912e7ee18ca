import { namesInZip } from "./zip.ts";

export type DocumentKind = "pdf" | "docx";

const PDF_HEADER_BYTES = 1_024;
const PDF_AT_START = /^(\xef\xbb\xbf)?[\s\0]*%PDF-/;
const PDF_END = /startxref\s+\d+\s+%%EOF[\s\0]*$/;
const WORD_PART = /^word\/document\d*\.xml$/;

const bufferOf = (bytes: Uint8Array) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

const isZip = (bytes: Uint8Array) => bufferOf(bytes).toString("latin1", 0, 4) === "PK\x03\x04";

function isPdf(bytes: Uint8Array): boolean {
  const buffer = bufferOf(bytes);
  const start = buffer.toString("latin1", 0, PDF_HEADER_BYTES);
  if (!start.includes("%PDF-")) return false;
  // A server's script may print a notice ahead of the file. A page that quotes a PDF does not also end as one.
  return PDF_AT_START.test(start) || PDF_END.test(buffer.toString("latin1", Math.max(0, buffer.length - 256)));
}

/** Whether this may be a file that is slow to convert however small it is. It looks only at the ends. */
export const mayBeDocument = (bytes: Uint8Array) => isZip(bytes) || isPdf(bytes);

export function documentKindOf(bytes: Uint8Array): DocumentKind | undefined {
  if (!isZip(bytes)) return isPdf(bytes) ? "pdf" : undefined;
  const names = namesInZip(bytes);
  // A cut-off Word file has lost its ZIP directory. It should be reported as damaged, not as an unsupported archive.
  const isWord =
    names.length > 0 ? names.some((name) => WORD_PART.test(name)) : bufferOf(bytes).includes("word/document");
  return isWord ? "docx" : undefined;
}

const ARCHIVES: [description: string, telltale: RegExp][] = [
  ["an EPUB book", /^META-INF\/container\.xml$/],
  ["an Excel workbook", /^xl\/workbook\./],
  ["a PowerPoint presentation", /^ppt\/presentation\.xml$/],
  ["an OpenDocument file", /^META-INF\/manifest\.xml$/],
];

/** What a ZIP file is, when its entries tell. */
export function describeArchive(bytes: Uint8Array): string | undefined {
  const names = isZip(bytes) ? namesInZip(bytes) : [];
  return ARCHIVES.find(([, telltale]) => names.some((name) => telltale.test(name)))?.[0];
}
