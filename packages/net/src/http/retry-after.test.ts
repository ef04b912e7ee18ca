import { expect, it } from "vitest";
import { parseRetryAfter } from "./retry-after.ts";

it.each([
  ["120", 120_000],
  [" 0 ", 0],
  ["1.5", 1_500],
  ["9".repeat(400), Number.MAX_SAFE_INTEGER],
  ["Tue, 01 Jan 2030 00:00:30 GMT", 30_000],
  ["Tuesday, 01-Jan-30 00:00:30 GMT", 30_000],
  ["Tue Jan  1 00:00:30 2030", 30_000],
  ["Mon, 01 Jan 2001 00:00:00 GMT", 0],
  ["-1", null],
  ["soon 5", null],
  ["", null],
  [undefined, null],
])("Retry-After case %# is read as its wait in milliseconds", (value, expected) => {
  expect(parseRetryAfter(value, Date.UTC(2030, 0, 1))).toBe(expected);
});
