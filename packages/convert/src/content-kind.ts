import { getBOMEncoding, legacyHookDecode } from "@exodus/bytes/encoding.js";
import { LonglineError } from "@longline/core/light";
import { type DocumentKind, describeArchive, documentKindOf } from "./documents/recognise.ts";

export type ContentKind = "html" | "xml" | "text" | DocumentKind;

export interface DeclaredType {
  /** Such as `text/html`, or "" when there is none. */
  mediaType: string;
  charset: string | undefined;
}

const SAMPLE_BYTES = 2_048;
const SIGNATURE_BYTES = 64;

/** Matched against the first bytes, written in hex. The first match wins. */
const SIGNATURES: [name: string, hex: RegExp][] = [
  ["an EPUB book", /^504b0304.{52}6d696d65747970656170706c69636174696f6e2f65707562/],
  ["a ZIP archive", /^504b(0304|0506|0708)/],
  ["an old or password-protected Microsoft Office document", /^d0cf11e0/],
  ["an RTF document", /^7b5c72746631/],
  ["a PostScript document", /^252150532d/],
  ["a gzip archive", /^1f8b08/],
  ["a compressed archive", /^(425a683.314159|fd377a585a00|377abcaf271c|526172211a07|28b52ffd)/],
  ["a PNG image", /^89504e47/],
  ["a JPEG image", /^ffd8ff/],
  ["a GIF image", /^474946383[79]61/],
  ["a WebP image", /^52494646.{8}57454250/],
  ["a TIFF image", /^(49492a00|4d4d002a)/],
  ["an AVIF or HEIC image", /^000000..66747970(61766966|68656963)/],
  ["an audio or video file", /^(000000..66747970|1a45dfa3|4f67675300|4944330[234]00|52494646.{8}(57415645|41564920))/],
  ["a font", /^774f46(46|32)(00010000|4f54544f)/],
  ["a program", /^(7f454c46|4d5a9000|0061736d|cffaedfe|cafebabe)/],
];

const PROLOGUE = /^(?:\s|<\?[^>]*>|<!--(?:(?!-->)[\s\S])*-->)*/;
const HTML_ROOT = /^<(!doctype\s+html|html)[\s>]/i;
const HTML_TAG = /^<(head|body|title|meta|link|script|style|iframe|main|article|div|table|font|h[1-6]|[abp]|br)[\s/>]/i;

/** Reads a Content-Type header, forgiving a repeated or sloppy one. */
export function parseContentType(header = ""): DeclaredType {
  return {
    mediaType: /^\s*([\w.+-]+\/[\w.+-]+)/.exec(header)?.[1]?.toLowerCase() ?? "",
    charset: /\bcharset\s*=\s*["']?([\w.:-]+)/i.exec(header)?.[1],
  };
}

/**
 * Says how to read a body, trusting its bytes over its Content-Type. Throws `unsupported_content` if it cannot be read.
 */
export function recogniseContent(bytes: Uint8Array, { mediaType, charset }: DeclaredType): ContentKind {
  const document = documentKindOf(bytes);
  if (document) return document;

  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const hex = Buffer.from(sample.subarray(0, SIGNATURE_BYTES)).toString("hex");
  const signature = SIGNATURES.find(([, pattern]) => pattern.test(hex));
  if (signature) throw unsupported(describeArchive(bytes) ?? signature[0]);

  const isWide = /^utf-?16/i.test(charset ?? "") && !getBOMEncoding(sample);
  const start = legacyHookDecode(sample, isWide ? (/be$/i.test(charset ?? "") ? "utf-16be" : "utf-16le") : "utf-8");
  const opening = start.replace(PROLOGUE, "");
  const isXml = /[/+]xml$/.test(mediaType);
  const isText = isXml || /^text\/|[/+](json|ndjson|javascript|yaml)$|\/x-ndjson$/.test(mediaType);
  const looksLikeHtml = HTML_ROOT.test(opening) || HTML_TAG.test(opening);
  if (!looksLikeHtml && looksBinary(start, isText)) {
    throw unsupported(isText || !mediaType ? "binary data" : `binary data (${mediaType})`);
  }

  if (mediaType === "text/html") return /^[[{]/.test(opening) && isJson(bytes) ? "text" : "html";
  if (mediaType === "application/xhtml+xml") return "html";
  if (isXml) return HTML_ROOT.test(opening) ? "html" : "xml";
  if (isText) return "text";
  if (looksLikeHtml) return "html";
  return start.startsWith("<?xml") ? "xml" : "text";
}

/** A stray control character does not make text binary. A tenth of compressed data is made of them. */
function looksBinary(start: string, isLabelledText: boolean): boolean {
  let controls = 0;
  for (const character of start) {
    if (character < " " && !"\t\n\f\r\u001b".includes(character)) controls += 1;
  }
  return controls >= (isLabelledText ? 8 : 2) && controls > start.length * 0.04;
}

function isJson(bytes: Uint8Array): boolean {
  try {
    JSON.parse(legacyHookDecode(bytes));
    return true;
  } catch {
    return false;
  }
}

function unsupported(what: string): LonglineError {
  return new LonglineError("unsupported_content", `The content is ${what}, which cannot be converted to text.`);
}
