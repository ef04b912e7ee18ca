import { isUtf8 } from "node:buffer";
import { legacyHookDecode, normalizeEncoding } from "@exodus/bytes/encoding.js";
import { cleanText } from "@longline/core";
import { analyse } from "chardet";
import sniff from "html-encoding-sniffer";
import type { ContentKind } from "./content-kind.ts";

const MIN_PRESCAN_BYTES = 1_024;
const MAX_PRESCAN_BYTES = 256 * 1_024;
const DETECTION_BYTES = 4_096;

/** Decodes as a browser does: by the BOM, else the header, else what the document declares, else its bytes. */
export function decode(bytes: Uint8Array, kind: ContentKind, headerCharset: string | undefined): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const encoding = declaredEncoding(buffer, kind, headerCharset) || guessEncoding(buffer);
  // The BOM outranks the encoding given here, and is left out of the text.
  return cleanText(legacyHookDecode(bytes, encoding.toLowerCase()));
}

function declaredEncoding(bytes: Buffer, kind: ContentKind, headerCharset: string | undefined): string {
  const options = { transportLayerEncodingLabel: headerCharset, defaultEncoding: "" };
  if (kind === "xml") return sniff(bytes, { ...options, xml: true });
  // Browsers obey a <meta> anywhere in the head. In plain text it is only text.
  return sniff(bytes, { ...options, maxPrescanBytes: kind === "html" ? headLength(bytes) : 0 });
}

function headLength(bytes: Buffer): number {
  const bodyAt = bytes.toString("latin1", 0, MAX_PRESCAN_BYTES).search(/<body[\s>]/i);
  return bodyAt < 0 ? MAX_PRESCAN_BYTES : Math.max(bodyAt, MIN_PRESCAN_BYTES);
}

function guessEncoding(bytes: Buffer): string {
  if (isUtf8(bytes) || isDamagedUtf8(bytes)) return "utf-8";
  // Markup is ASCII and would drown the evidence, so only words with other bytes are kept.
  const firstAt = bytes.findIndex((byte) => byte >= 0x80);
  const region = bytes.toString("latin1", firstAt, firstAt + MAX_PRESCAN_BYTES);
  const sample = (region.match(/(?:[\x80-\xff][@-~]?)+/g) ?? []).join(" ").slice(0, DETECTION_BYTES);
  // Latin scripts have a lone accent here and there, and are too alike to tell apart reliably.
  const inRuns = (sample.match(/[\x80-\xff]{3,}/g) ?? []).join("").length;
  if (inRuns < sample.length / 3) return "windows-1252";
  const candidates = analyse(Buffer.from(sample, "latin1")).map(({ name }) => normalizeEncoding(name));
  return candidates.find((name) => name && !name.startsWith("utf-") && name !== "replacement") ?? "windows-1252";
}

/** A cut-off character or a stray byte should not garble the rest of a UTF-8 page. */
function isDamagedUtf8(bytes: Buffer): boolean {
  let sound = 0;
  let broken = 0;
  for (const character of bytes.toString("utf8", 0, MAX_PRESCAN_BYTES * 4)) {
    if (character === "\ufffd") broken += 1;
    else if (character > "\x7f") sound += 1;
  }
  return sound > broken * 4;
}
