import { expect, it } from "vitest";
import { inChunks } from "./chunks.ts";

it.each([
  [25_000, 30],
  [1_000, 8_000],
])("%i URLs of %i characters are sent whole and in order, in bodies under 2 MiB", (count, length) => {
  const urls = Array.from({ length: count }, (_, index) => `http://a.test/${index}`.padEnd(length, "x"));
  const chunks = inChunks(urls);
  expect(chunks.flat()).toEqual(urls);
  expect(chunks.length).toBeGreaterThan(2);
  for (const chunk of chunks) expect(JSON.stringify(chunk).length).toBeLessThan(2 * 2 ** 20);
});
