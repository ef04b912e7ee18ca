import { promisify } from "node:util";
import { constants, zstdCompress, zstdCompressSync, zstdDecompressSync } from "node:zlib";
import {
  type Content,
  cleanDeep,
  type Document,
  type DocumentOutcome,
  type Label,
  type PageMetadata,
  type ServerMetadata,
} from "@longline/core";
import { hashKey } from "../hash-key.ts";

/** A document as it is stored: JSON under zstd, which is smaller than Postgres's own compression and spares its CPU. */
export interface PackedDocument {
  id: string;
  statusCode: number;
  outcome: DocumentOutcome;
  credits: number;
  /** With a `body`, only the rest of the document, and not compressed. */
  data: Buffer;
  body?: PackedBody;
  bytes: number;
}

/** The part of a document that depends only on the page, so that results and cache entries can share it. */
export interface PackedBody {
  id: string;
  data: Buffer;
  bytes: number;
}

// Given the input's size, zstd allocates tables to fit it instead of its largest.
const fastest = ({ length }: Buffer) => ({
  params: { [constants.ZSTD_c_compressionLevel]: 1 },
  pledgedSrcSize: length,
  chunkSize: Math.max(1_024, Math.min(length >> 1, 2 ** 18)),
});
// Below this size, sending the work to a thread costs more than doing it here.
const INLINE_BYTES = 512 * 1024;
const compressOnThread = promisify(zstdCompress);

/** JSON spells a NUL and a lone surrogate as escapes, so a value without those needs no cleaning. */
function jsonOf(value: unknown): Buffer {
  const text = JSON.stringify(value);
  return Buffer.from(text.includes("\\u") ? JSON.stringify(cleanDeep(value)) : text);
}

const compress = (json: Buffer) =>
  json.length < INLINE_BYTES ? zstdCompressSync(json, fastest(json)) : compressOnThread(json, fastest(json));
// For a small page, the default buffer of 16 KiB costs half as much as the work itself.
const decompress = (data: Buffer) =>
  zstdDecompressSync(data, { chunkSize: Math.max(1_024, Math.min(data.length * 6, 2 ** 18)) }).toString();
const headOf = ({ scrapeId, statusCode, outcome, creditsUsed }: ServerMetadata) => ({
  id: scrapeId,
  statusCode,
  outcome,
  credits: creditsUsed,
});

export async function packDocument(document: Document): Promise<PackedDocument> {
  const json = jsonOf(document);
  return { ...headOf(document.metadata), data: await compress(json), bytes: json.length };
}

export async function packBody(teamId: string, content: Content, metadata: PageMetadata): Promise<PackedBody> {
  const json = jsonOf({ ...content, metadata });
  const data = await compress(json);
  return { id: hashKey(Buffer.concat([Buffer.from(teamId), data])), data, bytes: json.length };
}

export function packAround(body: PackedBody, metadata: ServerMetadata, warning: string | undefined): PackedDocument {
  const data = jsonOf({ metadata, warning });
  return { ...headOf(metadata), data, body, bytes: body.bytes + data.length };
}

const REST_OPENING = '{"metadata":{';

/** A body's JSON ends with `metadata` and the rest of the document starts with it, so the two are joined unparsed. */
export function unpackJson({ document, body }: { document: Buffer; body?: Buffer | null }): string {
  if (!body) return decompress(document);
  const open = decompress(body).slice(0, -"}}".length);
  return open + (open.endsWith("{") ? "" : ",") + document.toString("utf8", REST_OPENING.length);
}

/** Puts a label into a document's metadata without parsing it. No page can know, and so repeat, its own `scrapeId`. */
export function withLabel(json: string, scrapeId: string, label: Label | null): string {
  if (!label) return json;
  const at = json.lastIndexOf(`"scrapeId":"${scrapeId}"`);
  return `${json.slice(0, at)}${JSON.stringify(label).slice(1, -1)},${json.slice(at)}`;
}

export const packValue = async (value: unknown): Promise<Buffer> => compress(jsonOf(value));
export const unpackValue = <Value>(data: Buffer): Value => JSON.parse(decompress(data));

export const packLinks = async (links: string[]): Promise<Buffer> => compress(Buffer.from(JSON.stringify(links)));
export const unpackLinks = (data: Buffer): string[] => JSON.parse(decompress(data));
