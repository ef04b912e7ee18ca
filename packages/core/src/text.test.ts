import { expect, it } from "vitest";
import { cleanDeep, cleanText, joinWarnings } from "./text.ts";

it("cleaning drops NULs and replaces lone surrogates", () => {
  expect(cleanText("a\0b\ud800c")).toBe("ab\ufffdc");
});

it("cleaning keeps emoji and the six characters that spell a NUL", () => {
  expect(cleanText("😀 \\u0000")).toBe("😀 \\u0000");
});

it("deep cleaning reaches keys and nested values, and leaves its input alone", () => {
  const input = { "k\0": ["a\0", { b: "\udc00" }], count: 1, none: null };
  expect(cleanDeep(input)).toEqual({ k: ["a", { b: "\ufffd" }], count: 1, none: null });
  expect(input["k\0"][0]).toBe("a\0");
});

it("deep cleaning treats __proto__ as an ordinary key", () => {
  const json = '{"__proto__":{"a":1}}';
  expect(JSON.stringify(cleanDeep(JSON.parse(json)))).toBe(json);
});

it("warnings are joined once each, and none gives no warning", () => {
  expect(joinWarnings(["One.", undefined, "Two.", "One."])).toBe("One. Two.");
  expect(joinWarnings([undefined, ""])).toBeUndefined();
});
