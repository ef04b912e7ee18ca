import { gzipSync } from "node:zlib";
import { linesAt, makePdf } from "../../packages/convert/src/documents/fixtures/pdf.ts";
import { file, type Handler, type Reply } from "./site.ts";

const SENTENCE = "The boats leave the harbour before the sun is up, and come back when the holds are full.";
const PDF = { pages: 100, linesPerPage: 55 };
const HUGE = { bytes: 17_000_000, proseBytes: 500_000 };

/** An article of about this size. */
export function article(bytes: number, head = ""): string {
  const paragraph = `<p>${SENTENCE.repeat(5)}</p>`;
  const text = paragraph.repeat(Math.ceil(bytes / paragraph.length));
  return `<!doctype html><html><head><title>Log</title>${head}</head><body><main><h1>Log</h1>${text}</main></body></html>`;
}

/** Takes a thread over 0.3 s to convert. */
export function longPdf(): Reply {
  const lines = (page: number) => Array.from({ length: PDF.linesPerPage }, (_, line) => `${page}.${line} ${SENTENCE}`);
  const pages = Array.from({ length: PDF.pages }, (_, page) => linesAt(70, lines(page)));
  return file("application/pdf", makePdf(pages));
}

/**
 * Serves a page of 17 MB, most of it inline data. Requests take turns at the three ways in which a size can reach a
 * client: announced, unannounced, and hidden by compression.
 */
export function hugePages(): Handler {
  const data = `<script type="application/json">"${"x".repeat(HUGE.bytes - HUGE.proseBytes)}"</script>`;
  const body = Buffer.from(article(HUGE.proseBytes, data));
  const gzipped = gzipSync(body);
  const replies: Reply[] = [
    { body, headers: { "content-length": String(body.length) } },
    { body, headers: { "transfer-encoding": "chunked" } },
    { body: gzipped, headers: { "content-length": String(gzipped.length), "content-encoding": "gzip" } },
  ];
  let served = 0;
  return () => replies[served++ % replies.length];
}
