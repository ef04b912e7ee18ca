import { describe, expect, it } from "vitest";
import { parseHtml } from "./parse.ts";
import { findElement, textOf } from "./tree.ts";

const skimmed = (html) => parseHtml(html, { skim: true });
const attributesOf = (html, tag) => findElement(skimmed(html), ({ name }) => name === tag).attribs;

describe("a skimmed page", () => {
  it("loses the attributes of scripts, and keeps those that conversion reads", () => {
    const html = `<div class="a" data-state='{"b":">"}' hidden><img data-lazy-src="c.png"></div>`;
    expect(attributesOf(html, "div")).toEqual({ class: "a", hidden: "" });
    expect(attributesOf(html, "img")).toEqual({ "data-lazy-src": "c.png" });
  });

  it.each([
    ["<svg><path d='M0 0'/><title>Icon</title></svg>After", "After"],
    ["<svg/>Between<svg></svg>After", "BetweenAfter"],
    ["<svg><path><p>Never closed</p><svg></svg>", "Never closed"],
  ])("loses the inside of a drawing and nothing else: %s", (html, text) => {
    expect(textOf(skimmed(html))).toBe(text);
  });

  it("keeps a drawing's links", () => {
    expect(attributesOf('<svg><a href="/north"><path/></a></svg>', "a")).toEqual({ href: "/north" });
  });
});
