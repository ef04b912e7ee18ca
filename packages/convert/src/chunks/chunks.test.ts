import type { ChunkOptions } from "@longline/core";
import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { chunkMarkdown } from "./index.ts";

const split = (text: string, options: ChunkOptions) => chunkMarkdown(text, options).map(({ content }) => content);
const topic = { type: "topic" } as const;

describe("chunks by topic", () => {
  it.each([
    ["start at each heading", ["Intro", "# A\n\nOne", "## B\n\nTwo", "C\n===\n\nThree"]],
    ["join short bare headings to the next", ["# A\n\n## B\n\n### C\n\nOne", "## D\n\nTwo"]],
    ["keep a long bare heading apart", [`# ${"A".repeat(50)}`, "## B\n\nOne"]],
    ["ignore headings in fences", ["# A\n\n````md\n```\n# no\n```\n# no\n````\n\n~~~\n# no\n~~~", "# B\n\nTwo"]],
    ["follow a fence that opens in a list item", ["# A\n\n- ```\n  # no\n  ```", "# B\n\nTwo"]],
    ["take neither inline code for a fence nor a rule for a heading", ["```a``` b\n\n---\n\n#tag", "# B\n\nTwo"]],
  ])("%s", (_, chunks) => {
    expect(split(chunks.join("\n\n"), topic)).toEqual(chunks);
  });

  it("cut a long section between paragraphs", () => {
    const chunks = ["# A\n\nThe first paragraph is this.", "Second. It has two sentences."];
    expect(split(chunks.join("\n\n"), { ...topic, maxChars: 50 })).toEqual(chunks);
  });

  it("leave no crumb at the end of a section", () => {
    expect(split("word ".repeat(41), { ...topic, maxChars: 200 }).map(({ length }) => length)).toEqual([154, 49]);
  });
});

describe("chunks by sentence", () => {
  it.each([
    [" ", 30, ["One is here. Two is here.", "Three is a bit longer."]],
    [" ", 30, ["It rained.", "Dr. Lee paid 3.50 for it."]],
    [" ", 40, ["It rained.", "This line is wrapped\nby hand in two."]],
    ["\n\n", 30, ["It rained.", "## Next\n\nThe sun came out."]],
    ["", 12, ["今日は雨です。", "明日は晴れるでしょう！", "本当ですか？"]],
  ])("are whole sentences, as many as fit (%#)", (between, maxChars, chunks) => {
    expect(split(chunks.join(between), { type: "sentence", maxChars })).toEqual(chunks);
  });

  it("hold up to 1,000 characters unless told otherwise", () => {
    expect(split("Ten chars. ".repeat(150), { type: "sentence" }).map(({ length }) => length)).toEqual([1_000, 648]);
  });

  it("repeat whole words of the chunk before", () => {
    expect(split("One two three. Four five six.", { type: "sentence", maxChars: 25, overlapChars: 9 })).toEqual([
      "One two three.",
      "three. Four five six.",
    ]);
  });
});

describe("chunks by pattern", () => {
  it.each([
    ["^---$", "a\n---\nb\n---\n---\nc", ["a", "b", "c"]],
    ["Part \\d", "Part 1 a Part 2 b", ["Part 1 a", "Part 2 b"]],
    ["x*", "😀😀", ["😀", "😀"]],
    ["(a+)+$", `${"a".repeat(5_000)}!`, [`${"a".repeat(5_000)}!`]],
  ])("split at %s", (pattern, text, chunks) => {
    expect(split(text, { type: "regex", pattern })).toEqual(chunks);
  });

  it.each(["(", "(?=#)", "(a)\\1", "(a{900}){900}"])("refuse %s", (pattern) => {
    expect(() => split("a", { type: "regex", pattern })).toThrow(expect.objectContaining({ code: "invalid_request" }));
  });

  it("drop repeats when asked to, whatever their overlap", () => {
    expect(split("a b|c|A  b|d", { type: "regex", pattern: "\\|", dedupe: true })).toEqual(["a b", "c", "d"]);
    expect(split("x|a|y|a", { type: "regex", pattern: "\\|", dedupe: true, overlapChars: 2 })).toHaveLength(3);
  });
});

describe.each(["bm25", "cosine"] as const)("chunks ranked by %s", (mode) => {
  const rank = (parts: string[], query: string, topK = 5) =>
    chunkMarkdown(parts.join("\n"), { type: "regex", pattern: "\n", rank: { query, mode, topK } });

  it("come best first, under their first index", () => {
    const ranked = rank(
      ["The boat and the sea", "The [shop](/refund)", "Refunds take a week", "The end"],
      "the REFUND",
      2,
    );
    expect(ranked).toHaveLength(2);
    expect(ranked[0]).toMatchObject({ content: "Refunds take a week", index: 2 });
    expect(ranked[0].score).toBeGreaterThan(ranked[1].score ?? Infinity);
  });

  it.each([
    [["京都の東にある寺", "東京の天気は晴れ"], "東京"],
    [["今天天气很好", "我们的退款政策很简单"], "如何退款"],
    [["날씨가 좋다", "환불은 일주일 걸립니다"], "환불"],
    [["这是手机", "新的iPhone手机"], "ｉｐｈｏｎｅ"],
  ])("find words in %j", (parts, query) => {
    expect(rank(parts, query)[0].index).toBe(1);
  });

  it("score 0, in the page's order, when nothing matches", () => {
    expect(rank(["a", "!"], "?").map(({ index, score }) => [index, score])).toEqual([
      [0, 0],
      [1, 0],
    ]);
    expect(rank([], "a")).toEqual([]);
  });
});

describe("any text", () => {
  const bits = [
    "word",
    "Next",
    " ",
    " ",
    ". ",
    "!",
    "\n",
    "\r\n",
    "\n\n",
    "\n# ",
    "\n```\n",
    "\n===\n",
    "😀",
    "𠮷",
    "👩‍👧",
    "é",
    "。",
    "語",
    "\u00a0",
  ];
  const text = fc.array(fc.constantFrom(...bits), { maxLength: 150, size: "max" }).map((parts) => parts.join(""));
  const strategy = fc.constantFrom<ChunkOptions>(
    topic,
    { type: "sentence" },
    { type: "regex", pattern: "\\n\\n|Next" },
  );
  const maxChars = fc.integer({ min: 2, max: 120 });
  const ink = (value: string) => value.replace(/\s/g, "");

  it("is all there, once and in order", () => {
    const property = fc.property(
      text,
      strategy,
      fc.option(maxChars, { nil: undefined }),
      (text, strategy, maxChars) => {
        expect(ink(split(text, { ...strategy, maxChars }).join(""))).toBe(ink(text));
      },
    );
    fc.assert(property, { seed: 3, numRuns: 1_000 });
  });

  it("gives well-formed parts of itself that fit, with any overlap", () => {
    const property = fc.property(text, strategy, maxChars, fc.nat(), (text, strategy, maxChars, overlap) => {
      const chunks = split(text, { ...strategy, maxChars, overlapChars: overlap % maxChars });
      const fits = (chunk: string) => chunk !== "" && chunk === chunk.trim() && chunk.length <= maxChars;
      expect(chunks.filter((chunk) => !fits(chunk) || !chunk.isWellFormed() || !text.includes(chunk))).toEqual([]);
    });
    fc.assert(property, { seed: 3, numRuns: 1_000 });
  });

  it("is refused when it would give too many chunks", () => {
    expect(() => split("a ".repeat(100_001), { type: "regex", pattern: " " })).toThrow("more than 100000 chunks");
  });
});
