import { expect, test } from "vitest";
import { resolvePlainLink } from "./plain-link.ts";

const BASES = ["https://a.example/b/c.html?d=/e#f", "http://u:p@a.example:81/", "file:///C:/a", "data:,a", undefined];
const PIECES = [
  "",
  "/",
  "../",
  "./",
  "..",
  "a",
  "a.b/",
  "#",
  "#x",
  "?",
  " ",
  "é",
  "https://B.example",
  "http://1.2.3.4.5",
];

test("a link that is resolved without the URL parser gets the parser's answer", () => {
  const hrefs = PIECES.flatMap((a) => PIECES.flatMap((b) => PIECES.map((c) => a + b + c)));
  for (const base of BASES) {
    for (const href of hrefs) {
      const resolved = resolvePlainLink(href, base);
      if (resolved !== undefined) expect(resolved, `${href} on ${base}`).toBe(URL.parse(href, base)?.href);
    }
  }
});

test("the common kinds of link are resolved without it", () => {
  const resolved = ["x.html#y", "../x/", "/x", "#y"].map((href) => resolvePlainLink(href, "https://a.example/b/c"));
  expect(resolved).toEqual(["b/x.html#y", "x/", "x", "b/c#y"].map((path) => `https://a.example/${path}`));
});
