import { expect, it } from "vitest";
import { freeNow } from "./body-buffer.ts";

it("frees a body that has its memory to itself", () => {
  const body = Buffer.alloc(100_001).subarray(0, 100_000);
  freeNow(body);
  expect(body.buffer.detached).toBe(true);
});

it.each([
  ["Node's pool", () => Buffer.from("small")],
  ["a larger buffer", () => Buffer.alloc(200_000).subarray(0, 100_000)],
])("leaves a body alone that shares %s", (_what, make) => {
  const body = make();
  freeNow(body);
  expect(body.buffer.detached).toBe(false);
});
