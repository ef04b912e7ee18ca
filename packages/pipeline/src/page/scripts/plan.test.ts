import type { Scripts } from "@longline/convert";
import type { Sheet } from "@longline/queue";
import { describe, expect, it } from "vitest";
import { isKnownToLack } from "./cached.ts";
import { gainsText } from "./gain.ts";
import { menuKindOf, pageNameOf, textKindOf } from "./kinds.ts";
import { planForMenus, planForText } from "./plan.ts";

const at = (path: string) => new URL(path, "https://site.test");
const scriptsOf = (signs: Scripts["signs"], template = 1): Scripts => ({
  signs,
  template,
  isShort: true,
  isSimple: true,
  isBare: false,
});
const [TABLE, BOX, NONE] = [scriptsOf(["table"]), scriptsOf(["mount"]), scriptsOf([])];

function sheetOf(...tallies: [name: string, gains: number, misses: number, ageMs?: number][]): Sheet {
  const entries = tallies.map(
    ([name, gains, misses, ageMs = 0]) => [name, { gains, misses, atMs: Date.now() - ageMs }] as const,
  );
  return { tallies: new Map(entries), claims: new Set() };
}
const nameOf = (scripts: Scripts, path = "/docs/a") => textKindOf(scripts, at(path)).name;
const actionOf = (sheet: Sheet, scripts: Scripts, { path = "/docs/b", isTracked = false, mayExplore = false } = {}) =>
  planForText(sheet, { scripts, url: at(path), isTracked, mayExplore }).action;

describe("a kind of page", () => {
  it("is rendered without comparing once it has gained twice, but not for long, nor in a series", () => {
    const name = nameOf(TABLE);
    expect(actionOf(sheetOf([name, 1, 0]), TABLE)).toBe("sample");
    expect(actionOf(sheetOf([name, 2, 0]), TABLE)).toBe("render");
    expect(actionOf(sheetOf([name, 2, 1]), TABLE)).toBe("sample");
    expect(actionOf(sheetOf([name, 2, 0, 3_600_000]), TABLE)).toBe("sample");
    expect(actionOf(sheetOf([name, 2, 0]), TABLE, { isTracked: true })).toBe("sample");
  });

  it("stays on HTTP after one vain sample, or two if its sign is clear", () => {
    expect(actionOf(sheetOf([nameOf(BOX), 0, 1]), BOX)).toBe("plain");
    expect([1, 2].map((misses) => actionOf(sheetOf([nameOf(TABLE), 0, misses]), TABLE))).toEqual(["sample", "plain"]);
  });

  it("says nothing of another section, template or sign, or of a page that has gained", () => {
    const sheet = sheetOf([nameOf(BOX), 0, 1], [pageNameOf(at("/docs/odd")), 1, 0], [nameOf(TABLE, "/x/y"), 1, 0]);
    const others = [
      actionOf(sheet, BOX, { path: "/shop/a" }),
      actionOf(sheet, scriptsOf(["mount"], 2)),
      actionOf(sheet, TABLE),
    ];
    expect([...others, actionOf(sheet, BOX, { path: "/docs/odd" })]).toEqual(Array(4).fill("sample"));
  });

  it("is not sampled once four like it were sampled in vain", () => {
    const sheet = sheetOf(
      ...[2, 3, 4, 5].map((template): [string, number, number] => [nameOf(scriptsOf(["mount"], template)), 0, 1]),
    );
    expect([actionOf(sheet, BOX), actionOf(sheet, TABLE)]).toEqual(["plain", "sample"]);
  });

  it("with no sign is sampled once, and only for a job that is worth it", () => {
    expect([false, true].map((mayExplore) => actionOf(sheetOf(), NONE, { mayExplore }))).toEqual(["plain", "sample"]);
    expect(actionOf(sheetOf([nameOf(NONE, "/"), 0, 1]), NONE, { mayExplore: true })).toBe("plain");
  });
});

it("samples a crawl's menus by folder, for as long as that finds new pages", () => {
  const menu = scriptsOf(["menu"]);
  const group = (path: string) => menuKindOf(menu, at(path), 2).name;
  const plan = (sheet: Sheet, path: string) => planForMenus(sheet, menu, at(path), 2).action;
  const sheet = sheetOf([group("/a/1"), 0, 1], [group("/b/1"), 1, 1]);
  expect(["/a/2", "/b/2", "/c/1"].map((path) => plan(sheet, path))).toEqual(["plain", "sample", "sample"]);
  expect(plan(sheetOf([group("/a/1"), 0, 1], [group("/b/1"), 0, 1]), "/c/1")).toBe("plain");
});

it("doubts an earlier release's cache entry once any page of its site has gained", () => {
  const facts = { statusCode: 200, contentType: "", renderedWith: "http", quality: "ok", proxyUsed: "basic" } as const;
  const lacks = (gains: number, scripts?: Scripts) =>
    isKnownToLack(sheetOf([nameOf(TABLE), gains, 0]), { ...facts, warnings: [], scripts }, at("/docs/c"), false);
  expect([lacks(0), lacks(1), lacks(1, TABLE), lacks(1, BOX)]).toEqual([false, true, true, false]);
});

describe("a rendered page gains", () => {
  const TEXT =
    "The keeper trims the lamp at dusk and writes the weather in the log, whatever the hour and the season may be.";
  const OTHER =
    "A supply boat calls every second Friday, bringing paraffin, flour, newspapers from town plus letters for everybody.";
  const viewOf = (passages: string[]) => ({ passages, links: [], saysMissing: false });

  it.each<[string, boolean, string[], Scripts["signs"]]>([
    ["by a table's row", true, [TEXT, "Gale", "9"], ["table"]],
    ["by a timetable", true, [TEXT, "06:10", "12:25"], ["table"]],
    ["by a paragraph, with no sign", true, [TEXT, OTHER], []],
    ["by a line of Chinese", true, [TEXT, "守塔人黄昏时点亮灯塔"], ["mount"]],
    ["not by a clock", false, [TEXT, "Local time is Friday 25 December, 14:03:22"], ["mount"]],
    ["not by a notice", false, [TEXT, "This site uses cookies, and would like you to agree to that."], ["mount"]],
    ["not by the same words in other blocks", false, TEXT.split(", "), ["mount"]],
    ["not by a table of its own headings", false, [TEXT, TEXT], ["mount"]],
    ["not by a few words, with no sign", false, [TEXT, "Five minutes to read"], []],
    ["not by a text that changes with each request", false, [OTHER], []],
  ])("%s", (_, gains, passages, signs) => {
    expect(gainsText(viewOf([TEXT]), viewOf(passages), signs)).toBe(gains);
  });
});
