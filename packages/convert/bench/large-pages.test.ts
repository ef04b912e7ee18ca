import { DEFAULT_SCRAPE_OPTIONS } from "@longline/core";
import { describe, expect, it } from "vitest";
import { convert } from "../src/index.ts";
import { LARGE_PAGES } from "./large-pages.ts";

const markdownOf = async (html: string, onlyMainContent: boolean) => {
  const source = { bytes: Buffer.from(html), url: "https://a.test/", contentType: "text/html" };
  return (await convert(source, { ...DEFAULT_SCRAPE_OPTIONS, onlyMainContent })).content.markdown;
};

describe.each(LARGE_PAGES)("a page with $size $name", { timeout: 120_000 }, ({ name, size, htmlOf }) => {
  it("is converted whole and in order", async () => {
    const numbers = [...new Set((await markdownOf(htmlOf(size), false)).match(/\d+/g))];
    const expected = name === "attributes" ? [size - 1] : Array.from({ length: size }, (_, index) => index);
    expect(numbers.join()).toBe(expected.join());
  });

  it("has main content", async () => {
    expect(await markdownOf(htmlOf(size), true)).toMatch(/\d/);
  });
});
