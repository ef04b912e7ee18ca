// A smaller buffer may be a part of Node's shared pool.
const LEAST_BYTES = Math.max(Buffer.poolSize, 64 * 1_024);
const SPARE_BYTES = 1_024;

/** False for a body that is a view of a much larger buffer, which others may share. */
export const fillsItsBuffer = ({ buffer, length }: Uint8Array): boolean => buffer.byteLength - length < SPARE_BYTES;

/**
 * Frees a body that nobody will read again. Left to the collector, every 64 MB of them would cost a collection of the
 * whole heap.
 */
export function freeNow(body: Uint8Array): void {
  if (body.length > LEAST_BYTES && fillsItsBuffer(body) && body.buffer instanceof ArrayBuffer) body.buffer.transfer(0);
}
