import { describe, expect, it } from "vitest";
import { read } from "../test/read.ts";

const [A, B] = ["https://a.test/1", "https://b.test/2"];
const readLines = (lines: string[]) => read(lines.join("\n"), { prefersWholeLines: true });

describe("a reader that prefers whole lines", () => {
  it.each([
    ["commas in some", [`${A}?tags=a,b`, B, `${B},3`]],
    ["commas in all", [`${A}/@52.1,4.3,12z`, `${B}/@48.8,2.3,9z`]],
    ["semicolons and bars", [`${A};jsessionid=1`, `${B};v=2|3`]],
    ["URLs in a query", [`${A}?u=${A},${B}`, `https://archive.test/2020/${A}`]],
    ["spaces in names", [`${A}/annual report.pdf`, `${B}?q=two words`, `${B}/My Files/a`]],
    ["hosts that are not public", ["wiki.corp/a", "files.lan"]],
    ["one space among many commas", [...Array.from({ length: 20 }, (_, n) => `${A}?at=${n},5`), `${B}?q=Paris, Texas`]],
  ])("keeps URLs with %s", async (_, lines) => {
    expect(await readLines(lines)).toMatchObject({ urls: lines, rejected: [] });
  });

  it("takes no comment for a header", async () => {
    expect((await readLines(["# Maps, March", `${A},5`, `${B},6`])).urls).toEqual([`${A},5`, `${B},6`]);
  });

  it("splits words from a home page", async () => {
    expect((await readLines([`${A},Alpha`, "https://b.test/,Beta"])).urls).toEqual([A, "https://b.test/"]);
  });

  it("says so if every line could be two columns", async () => {
    expect((await readLines([`${A},5`, `${B},6`, "n/a"])).notes).toEqual([
      expect.stringMatching(/kept whole. Add format=csv/),
    ]);
  });

  it.each([
    ["a header", ["url,name", `${A},Alpha`, `${B},Beta`]],
    ["words in the second column", [`${A},Alpha shop`, `${B},Beta`]],
    ["the URL in the second column", [`1,${A}`, `2,${B}`]],
    ["empty columns", [`${A};;`, `${B};;`]],
    ["tabs", [`${A}\tAlpha`, `${B}\tBeta`]],
    ["a title above its header", ["sep=,", "My links", "url", A, B]],
    ["one column", ["Address", `"${A}"`, `"${B}"`]],
  ])("still knows a table by %s", async (_, lines) => {
    expect(await readLines(lines)).toMatchObject({ urls: [A, B], rejected: [] });
  });

  it("reports a title, and each line that holds more than a URL", async () => {
    const { lines, rejected } = await readLines(["not a url", A, `${B} Beta news`, `${A},${B}`, A + B, B]);
    expect(lines).toEqual([2, 6]);
    expect(rejected).toEqual(
      [/^Line 1: /, /more than a URL/, /more than one URL/, /curl -d/].map((cause) => expect.stringMatching(cause)),
    );
  });
});
