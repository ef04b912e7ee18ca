import { createRequire } from "node:module";
import { dirname } from "node:path";
import { LonglineError, messageOf } from "@longline/core/light";
import { getDocumentProxy } from "unpdf";
import type { OnProgress } from "../conversion.ts";
import { metadataOf, type ReadDocument, unreadable } from "./document.ts";
import { findBlocks } from "./layout/blocks.ts";
import { untangleColumns } from "./layout/columns.ts";
import { blocksToHtml } from "./layout/html.ts";
import { bodyStyleOf, type Page } from "./layout/lines.ts";
import { withoutRunningLines } from "./layout/running-lines.ts";
import { createPageReader, type Pdf } from "./pdf-page.ts";

const PAGES_NAMED = 10;
// Many Chinese, Japanese and Korean files only name their encoding. unpdf lacks Adobe's tables for those (CMaps), so
// they are read from disk, in pdfjs-dist.
const CMAP_FOLDER = `${dirname(createRequire(import.meta.url).resolve("pdfjs-dist/package.json"))}/cmaps/`;

interface PdfOptions {
  maxPages?: number;
  onProgress?: OnProgress;
}

/** Reads the text of a PDF, and works out its structure from where and how the text is set. */
export async function readPdf(bytes: Uint8Array, { maxPages, onProgress }: PdfOptions = {}): Promise<ReadDocument> {
  onProgress?.(0, Infinity);
  const pdf = await open(bytes);
  try {
    const { numPages } = pdf;
    const pageCount = Math.min(numPages, maxPages ?? numPages);
    const { pages, warnings } = await readPages(pdf, pageCount, onProgress);
    onProgress?.(pageCount, pageCount);
    if (pageCount < numPages) {
      warnings.push(`Only the first ${pageCount} of the PDF's ${numPages} pages were read, as maxPages asks.`);
    }

    const body = bodyStyleOf(pages);
    const lines = withoutRunningLines(pages, body).flatMap((page) => untangleColumns(page.lines));
    const blocks = findBlocks(lines, body);
    const properties = await propertiesOf(pdf);
    const title = properties.title ?? blocks.find((block) => block.kind === "heading")?.text;
    return { html: blocksToHtml(blocks), metadata: { ...properties, ...metadataOf({ title }), numPages }, warnings };
  } catch (error) {
    throw error instanceof LonglineError ? error : damaged(error);
  } finally {
    await pdf.loadingTask.destroy();
  }
}

async function open(bytes: Uint8Array): Promise<Pdf> {
  try {
    // A copy, as PDF.js takes the buffer away. No picture is decoded, and no font is looked for on this machine.
    return await getDocumentProxy(new Uint8Array(bytes), {
      verbosity: 0,
      maxImageSize: 0,
      useSystemFonts: false,
      disableFontFace: true,
      useWorkerFetch: false,
      useWasm: false,
      fontExtraProperties: true,
      cMapUrl: CMAP_FOLDER,
      cMapPacked: true,
    });
  } catch (error) {
    const isLocked = error instanceof Error && error.name === "PasswordException";
    throw isLocked ? unreadable("The PDF is encrypted and needs a password.", error) : damaged(error);
  }
}

const damaged = (cause: unknown) =>
  unreadable(`The PDF is damaged and cannot be read (${messageOf(cause).slice(0, 200).replace(/\.$/, "")}).`, cause);

async function readPages(
  pdf: Pdf,
  pageCount: number,
  onProgress?: OnProgress,
): Promise<{ pages: Page[]; warnings: string[] }> {
  const readPage = createPageReader(pdf);
  const pages: Page[] = [];
  const scanned: number[] = [];
  const broken: number[] = [];
  let cause: unknown = "it has no pages";
  for (let number = 1; number <= pageCount; number++) {
    onProgress?.(number - 1, pageCount);
    try {
      const page = await readPage(number);
      pages.push(page);
      if (page.lines.length === 0) scanned.push(number);
    } catch (error) {
      broken.push(number);
      cause = error;
    }
  }
  if (pages.length === 0) throw damaged(cause);

  const warnings: string[] = [];
  if (scanned.length === pages.length) {
    warnings.push("The PDF has no text layer. It is probably scanned, and Longline does no OCR.");
  } else if (scanned.length > 0) {
    warnings.push(`Blank or scanned pages of the PDF gave no text: ${listOf(scanned)}.`);
  }
  if (broken.length > 0) warnings.push(`Damaged pages of the PDF were left out: ${listOf(broken)}.`);
  return { pages, warnings };
}

const listOf = (numbers: number[]) =>
  numbers.slice(0, PAGES_NAMED).join(", ") +
  (numbers.length > PAGES_NAMED ? ` and ${numbers.length - PAGES_NAMED} more` : "");

async function propertiesOf(pdf: Pdf) {
  // Broken properties are no reason to lose the text.
  const { info, metadata } = await pdf.getMetadata().catch(() => ({ info: {}, metadata: null }));
  const { Title, Subject, Author, Keywords, Language }: Record<string, unknown> = { ...info };
  return metadataOf({
    title: Title || metadata?.get("dc:title"),
    description: Subject,
    author: Author,
    keywords: Keywords,
    language: Language,
  });
}
