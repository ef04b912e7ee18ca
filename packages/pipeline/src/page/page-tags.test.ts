import { describe, expect, it } from "vitest";
import { tagsOf } from "./page-tags.ts";

const url = new URL("https://quay.test/a");

describe("what a page asks of crawlers", () => {
  it.each([
    ["noindex", { noindex: true }],
    ["NONE", { noindex: true, nofollow: true }],
    ["max-image-preview: none, nofollow", { nofollow: true }],
    ["otherbot: noindex, nofollow", {}],
    ["otherbot: nofollow, Longline: noindex", { noindex: true }],
    ["unavailable_after: 25 Jun 2030 15:00:00 PST, noindex", { noindex: true }],
    ["noimageindex", {}],
  ])("is read from the header %s", (header, tags) => expect(tagsOf({}, { "x-robots-tag": header }, url)).toEqual(tags));

  it("names a canonical URL only if it is another", () => {
    expect(tagsOf({}, { link: "</s.css>; rel=preload, <b>; rel=canonical" }, url)).toEqual({
      canonical: "https://quay.test/b",
    });
    expect(tagsOf({ canonicalUrl: url.href, robots: "max-image-preview:none" }, {}, url)).toEqual({});
  });
});
