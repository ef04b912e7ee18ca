import { getHeapStatistics } from "node:v8";
import { expect, it } from "vitest";
import { shrinkHeapIfGrown } from "./shrink-heap.ts";

const heapMib = () => getHeapStatistics().total_physical_size / 2 ** 20;

it("gives back the memory of a heap that has grown", () => {
  const objects = Array.from({ length: 40_000 }, () => Array(1_000).fill(0.5));
  const grownMib = heapMib();
  objects.length = 0;
  shrinkHeapIfGrown();
  expect(heapMib()).toBeLessThan(grownMib - 200);
});
