import { expect, it } from "vitest";
import { withinOpenFiles } from "./open-files.ts";

const limitsWith = (files) => `Max processes  63 63 processes\nMax open files            ${files}   ${files}   files\n`;

it.each([
  [2_048, limitsWith(1_048_576), 2_048],
  [2_048, limitsWith("unlimited"), 2_048],
  [2_048, "", 2_048],
  [2_048, limitsWith(4_096), 597],
  [2_048, limitsWith(256), 16],
  [4, limitsWith(256), 4],
])("a concurrency of %i under %j becomes %i", (concurrency, limits, expected) => {
  expect(withinOpenFiles(concurrency, limits)).toBe(expected);
});
