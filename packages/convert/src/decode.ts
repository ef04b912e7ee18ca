import { isUtf8 } from "node:buffer";
import { getBOMEncoding, legacyHookDecode, normalizeEncoding } from "@exodus/bytes/encoding.js";
import { cleanText } from "@longline/core/light";
import { analyse } from "chardet";
import sniff from "html-encoding-sniffer";
import type { ContentKind } from "./content-kind.ts";

const MIN_PRESCAN_BYTES = 1_024;
const MAX_PRESCAN_BYTES = 256 * 1_024;
const DETECTION_BYTES = 4_096;

/** The code page that each language's sites used before UTF-8, where it is not windows-1252. */
const LEGACY_ENCODINGS: [languages: RegExp, encoding: string][] = [
  [/^(?:bs|cs|hr|hu|pl|ro|sk|sl)$/, "windows-1250"],
  [/^(?:az|ku|tr)$/, "windows-1254"],
  [/^(?:et|lt|lv)$/, "windows-1257"],
  [/^vi$/, "windows-1258"],
];

export interface Decoded {
  /** UTF-8 stays as bytes, without its BOM: the parser decodes only what it has to. */
  body: string | Buffer;
  /** In lower case. */
  encoding: string;
  warnings: string[];
}

/** Decodes as a browser does: by the BOM, else the header, else what the document declares, else its bytes. */
export function decode(bytes: Uint8Array, kind: ContentKind, headerCharset: string | undefined): Decoded {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const bom = getBOMEncoding(bytes);
  const declared = bom ?? declaredEncoding(buffer, kind, headerCharset).toLowerCase();
  // The BOM is left out of the text.
  if (declared && declared !== "utf-8")
    return { body: legacyHookDecode(bytes, declared), encoding: declared, warnings: [] };
  const body = buffer.subarray(bom ? 3 : 0);
  const encoding = "utf-8";
  if (isUtf8(body)) return { body, encoding, warnings: [] };
  if (bom || isDamagedUtf8(body, declared === "utf-8")) {
    return { body, encoding, warnings: ["Some bytes of the page are not valid UTF-8, and were replaced with U+FFFD."] };
  }
  const guess = guessEncoding(buffer).toLowerCase();
  const cause = declared ? "is labelled UTF-8 but is not" : "does not name its encoding";
  return {
    body: legacyHookDecode(bytes, guess),
    encoding: guess,
    warnings: [`The page ${cause}, so it was read as ${guess}.`],
  };
}

export const wholeText = ({ body }: Pick<Decoded, "body">): string => cleanText(body.toString());

function declaredEncoding(bytes: Buffer, kind: ContentKind, headerCharset: string | undefined): string {
  const options = { transportLayerEncodingLabel: headerCharset, defaultEncoding: "" };
  if (kind === "xml") return sniff(bytes, { ...options, xml: true });
  // Browsers obey a <meta> anywhere in the head. In plain text it is only text.
  const fromHeader = sniff(bytes, { ...options, maxPrescanBytes: 0 });
  if (fromHeader || kind !== "html") return fromHeader;
  const within = (maxPrescanBytes: number) => sniff(bytes, { ...options, maxPrescanBytes });
  return within(MIN_PRESCAN_BYTES) || within(headLength(bytes));
}

function headLength(bytes: Buffer): number {
  const bodyAt = bytes.toString("latin1", 0, MAX_PRESCAN_BYTES).search(/<body[\s>]/i);
  return bodyAt < 0 ? MAX_PRESCAN_BYTES : Math.max(bodyAt, MIN_PRESCAN_BYTES);
}

function guessEncoding(bytes: Buffer): string {
  // Markup is ASCII and would mislead the detection, so only words with other bytes are sampled.
  const firstAt = bytes.findIndex((byte) => byte >= 0x80);
  const region = bytes.toString("latin1", firstAt, firstAt + MAX_PRESCAN_BYTES);
  const sample = (region.match(/(?:[\x80-\xff][@-~]?)+/g) ?? []).join(" ").slice(0, DETECTION_BYTES);
  // Latin scripts have a lone accent here and there, and are too alike to tell apart reliably.
  const inRuns = (sample.match(/[\x80-\xff]{3,}/g) ?? []).join("").length;
  if (inRuns < sample.length / 3) return latinEncodingOf(bytes, sample);
  const candidates = analyse(Buffer.from(sample, "latin1")).map(({ name }) => normalizeEncoding(name));
  return candidates.find((name) => name && !name.startsWith("utf-") && name !== "replacement") ?? "windows-1252";
}

function latinEncodingOf(bytes: Buffer, sample: string): string {
  const start = bytes.toString("latin1", 0, DETECTION_BYTES);
  const language = /<html\b[^<>]*?\blang\s*=\s*["']?([a-z]+)/i.exec(start)?.[1]?.toLowerCase() ?? "";
  const encoding = LEGACY_ENCODINGS.find(([languages]) => languages.test(language))?.[1] ?? "windows-1252";
  // ISO-8859-2 has no letters below 0xa0, and has ą, ś and ź where windows-1250 has ±, ¶ and Ľ.
  const isIso = encoding === "windows-1250" && !/[\x80-\x9f]/.test(sample) && /[\xb1\xb5\xb6]/.test(sample);
  return isIso ? "iso-8859-2" : encoding;
}

/** A cut-off character or a stray byte should not garble the rest of a UTF-8 page. */
function isDamagedUtf8(bytes: Buffer, isLabelled: boolean): boolean {
  let sound = 0;
  let broken = 0;
  for (const character of bytes.toString("utf8", 0, MAX_PRESCAN_BYTES * 4)) {
    if (character === "\ufffd") broken += 1;
    else if (character > "\x7f") sound += 1;
  }
  return sound > broken * (isLabelled ? 1 : 4);
}
