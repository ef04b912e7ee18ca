import { describe, expect, it } from "vitest";
import { createBatchMemory } from "./batch-memory.ts";

const MIB = 2 ** 20;

/** Starts events of this size until there is no room. */
function fill(memory, endpoint, bytes) {
  const started = [];
  while (memory.hasRoom(endpoint)) {
    started.push(memory.reserve(endpoint));
    if (bytes) started.at(-1).resize(bytes);
  }
  return started;
}

describe("a courier's memory for events of many pages", () => {
  it("goes to one endpoint that is alone, by the events' sizes once they are known", () => {
    expect(fill(createBatchMemory(64 * MIB), "a")).toHaveLength(16);
    expect(fill(createBatchMemory(64 * MIB), "a", MIB)).toHaveLength(64);
  });

  it("gives a newcomer its share at once, and takes it back from the other as that is answered", () => {
    const memory = createBatchMemory(64 * MIB);
    const first = fill(memory, "a");
    const second = fill(memory, "b");
    expect(second).toHaveLength(8);
    for (const event of first) event.resize(0);
    expect(fill(memory, "a")).toHaveLength(8);
    for (const event of second) event.resize(0);
    expect(fill(memory, "a")).toHaveLength(8);
  });

  it("lets each of very many endpoints have one event", () => {
    const memory = createBatchMemory(64 * MIB);
    const counts = Array.from({ length: 100 }, (_, index) => fill(memory, String(index)).length);
    expect(new Set(counts.slice(16))).toEqual(new Set([1]));
  });
});
