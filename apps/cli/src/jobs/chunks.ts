/** A body under 2 MiB never waits for memory in the gateway. */
const CHUNK = { urls: 10_000, bytes: 1.5 * 2 ** 20 };

/** Splits a list of any length into requests. */
export function inChunks<Entry extends string | object>(urls: Entry[]): Entry[][] {
  const chunks: Entry[][] = [];
  let bytes = Infinity;
  for (const url of urls) {
    if (bytes >= CHUNK.bytes || chunks.at(-1)?.length === CHUNK.urls) {
      chunks.push([]);
      bytes = 0;
    }
    chunks.at(-1)?.push(url);
    bytes += Buffer.byteLength(typeof url === "string" ? url : JSON.stringify(url));
  }
  return chunks;
}
