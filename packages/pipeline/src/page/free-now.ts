// A smaller buffer may be a part of Node's shared pool.
const LEAST_BYTES = Math.max(Buffer.poolSize, 64 * 1_024);
const SPARE_BYTES = 1_024;

/**
 * Frees a body that nobody will read again. Left to the collector, every 64 MB of them would cost a collection of the
 * whole heap.
 */
export function freeNow({ buffer, length }: Uint8Array): void {
  const isAllItsOwn = length > LEAST_BYTES && buffer.byteLength - length < SPARE_BYTES;
  if (isAllItsOwn && buffer instanceof ArrayBuffer) buffer.transfer(0);
}
