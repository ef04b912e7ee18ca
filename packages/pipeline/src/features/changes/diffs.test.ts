import { applyPatch } from "diff";
import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { byPath, diffFields } from "./field-diff.ts";
import { diffTexts } from "./text-diff.ts";

const ended = (text) => text && `${text}\n`;
const lines = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join("\n");

async function patched(previous, current) {
  const { diff, isCut } = await diffTexts(previous, current);
  return [applyPatch(ended(previous), diff.text), isCut];
}

describe("a text's diff", () => {
  it("turns the old text into the new", async () => {
    const text = fc.array(fc.constantFrom("a", "b", "", "- c", "+++ d", "@@ e", "\\ f")).map((some) => some.join("\n"));
    await fc.assert(
      fc.asyncProperty(text, text, async (previous, current) => {
        expect(await patched(previous, current)).toEqual([ended(current), false]);
      }),
    );
  });

  it("does so too for long texts with nothing but their ends in common", async () => {
    const [previous, current] = ["a", "b"].map((mark) => `1\n2\n3\n4\n${lines(20_000, (n) => mark + n)}\n5\n6\n7\n8`);
    expect(await patched(previous, current)).toEqual([ended(current), false]);
  });

  it("says when it is cut", async () => {
    const { diff, isCut } = await diffTexts(
      "",
      lines(1_000, () => "x".repeat(1_000)),
    );
    expect([isCut, diff.text.length < 501_000, diff.json.files[0].chunks[0].content]).toEqual([
      true,
      true,
      "@@ -0,0 +1,499 @@",
    ]);
  });
});

describe("the fields that differ", () => {
  it("leave out order, and null against absent", () => {
    expect(diffFields({ a: 1, b: { c: null, d: 2 }, e: null }, { b: { d: 2 }, a: 1 })).toEqual({});
  });

  it("include those that came and went, whatever their names", () => {
    expect(diffFields({ constructor: 0 }, { toString: false })).toEqual({
      constructor: { previous: 0, current: null },
      toString: { previous: null, current: false },
    });
  });

  it("can be given by path, with a list that grew as one change", () => {
    const changes = diffFields(
      { plans: [{ price: 1, name: "a" }], tags: ["x"] },
      { plans: [{ price: 2, name: "a" }], tags: ["w", "x"] },
    );
    expect(byPath(changes)).toEqual({
      "plans[0].price": { previous: 1, current: 2 },
      tags: { previous: ["x"], current: ["w", "x"] },
    });
  });

  it("are one for a value that is not an object", () => {
    expect(diffFields([1], [2])).toEqual({ value: { previous: [1], current: [2] } });
  });
});
