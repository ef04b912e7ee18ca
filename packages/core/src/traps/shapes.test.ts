import { describe, expect, it } from "vitest";
import { calendarOf, filterOf, pagingOf, tokenOf } from "./shapes.ts";

const at = (path: string) => new URL(path, "https://quay.test");

describe("a calendar's URLs", () => {
  it.each([
    ["year", "/events?year=2026", "/events?year=1999"],
    ["year", "/t?vuosi=2026", "/t?vuosi=2027"],
    ["year", "/agenda/2026", "/agenda/2027/"],
    ["month", "/t?jahr=2026&monat=12", "/t?jahr=2027&monat=1"],
    ["month", "/t?m=202612", "/t?m=202701"],
    ["month", "/t/2026/12/", "/t/2027/1/"],
    ["month", "/t/2026-12/list", "/t/2027-01/list"],
    ["month", "/t/januar-2026", "/t/mai-2027"],
    ["month", "/t?week=3", "/t?week=-4"],
    ["month", "/t?time=1767225600", "/t?time=1769904000"],
    ["day", "/t?tribe-bar-date=2026-12-31", "/t?tribe-bar-date=2027-01-01"],
    ["day", "/t?d=31.12.2026", "/t?d=01.01.2027"],
    ["day", "/t/2026/12/31", "/t/2027/01/01"],
    ["day", "/t/2026-W52", "/t/2027-W01"],
    ["day", "/t/2026/week/52", "/t/2027/week/1"],
  ])("go by %s in %s", (kind, one, next) => {
    expect(calendarOf(at(one))).toMatchObject({ kind, family: calendarOf(at(next))?.family });
  });

  it.each(["/item?id=2026", "/p/2026", "/p/202612", "/2026/12/31/herring", "/log?page=2026", "/?tag=7", "/docs/3.11/"])(
    "do not include %s",
    (path) => expect(calendarOf(at(path))).toBeUndefined(),
  );
});

describe("a family", () => {
  it("holds the pages of one list", () => {
    expect(pagingOf(at("/log/page/7/"))).toEqual({ ...pagingOf(at("/log?seite=2")), number: 7 });
    expect(pagingOf(at("/log?page=about"))).toBeUndefined();
  });

  it("holds the filters of one list, but not those of another record", () => {
    expect(filterOf(at("/shop/color/red/size/m?sort=name"))).toEqual(filterOf(at("/shop")));
    expect(filterOf(at("/list?cat_id=1&sort=name"))).not.toEqual(filterOf(at("/list?cat_id=2&sort=name")));
  });

  it("holds the return addresses of one page, but no ids", () => {
    expect(tokenOf(at("/enter?next=%2Fa"))).toMatchObject({
      kind: "token",
      family: tokenOf(at("/enter?next=/b"))?.family,
    });
    expect(tokenOf(at("/item?id=9f86d081884c7d659a2feaa0c55ad015"))).toBeUndefined();
  });
});
