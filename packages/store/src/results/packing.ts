import { promisify } from "node:util";
import { constants, zstdCompress, zstdCompressSync, zstdDecompressSync } from "node:zlib";
import { cleanDeep, type Document } from "@longline/core";

/** A document as it is stored: JSON under zstd, which is smaller than Postgres's own compression and spares its CPU. */
export interface PackedDocument {
  id: string;
  statusCode: number;
  data: Buffer;
  bytes: number;
}

const FASTEST = { params: { [constants.ZSTD_c_compressionLevel]: 1 } };
// Below this, handing the work to a thread costs more than doing it.
const INLINE_BYTES = 512 * 1024;
const compressOnThread = promisify(zstdCompress);

export async function packDocument(document: Document): Promise<PackedDocument> {
  const json = Buffer.from(JSON.stringify(cleanDeep(document)));
  const data = json.length < INLINE_BYTES ? zstdCompressSync(json, FASTEST) : await compressOnThread(json, FASTEST);
  const { scrapeId: id, statusCode } = document.metadata;
  return { id, statusCode, data, bytes: json.length };
}

export const unpackJson = (data: Buffer): string => zstdDecompressSync(data).toString();
