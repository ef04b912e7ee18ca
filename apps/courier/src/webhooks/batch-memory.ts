import { MOST_BATCH_BYTES } from "@longline/store";

export type BatchMemory = ReturnType<typeof createBatchMemory>;

/**
 * Bounds the events of many pages that one courier has in flight, as a slow receiver keeps each body in memory until it
 * answers. The endpoints share `mostBytes` equally, and each may always have one event in flight.
 */
export function createBatchMemory(mostBytes: number) {
  const heldBy = new Map<string, number>();

  function add(endpointKey: string, bytes: number): void {
    const held = (heldBy.get(endpointKey) ?? 0) + bytes;
    if (held > 0) heldBy.set(endpointKey, held);
    else heldBy.delete(endpointKey);
  }

  return {
    hasRoom: (endpointKey: string) => (heldBy.get(endpointKey) ?? 0) * heldBy.size < mostBytes,

    /** An event counts as a full one until `resize` gives its size. Resize it to 0 when it has been answered. */
    reserve(endpointKey: string) {
      let held = 0;
      function resize(bytes: number): void {
        add(endpointKey, bytes - held);
        held = bytes;
      }
      resize(MOST_BATCH_BYTES);
      return { resize };
    },
  };
}
