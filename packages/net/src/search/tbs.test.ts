import { describe, expect, it } from "vitest";
import { parseTbs } from "./tbs.ts";

const now = new Date("2026-03-31T12:00:00Z");

describe("parseTbs", () => {
  it.each([
    ["qdr:n15", "2026-03-31T11:45:00Z"],
    ["qdr:h", "2026-03-31T11:00:00Z"],
    ["qdr:d", "2026-03-30T12:00:00Z"],
    ["qdr:d3", "2026-03-28T12:00:00Z"],
    [" QDR:W ", "2026-03-24T12:00:00Z"],
    ["qdr:m", "2026-03-01T12:00:00Z"],
    ["qdr:y", "2025-03-31T12:00:00Z"],
    ["qdr:y9999", "1970-01-01T00:00:00Z"],
  ])("reads %s as since %s", (tbs, from) => {
    expect(parseTbs(tbs, now)).toEqual({ period: { from: new Date(from) } });
  });

  it("includes both days of a custom range, either of which may be missing", () => {
    const [from, to] = [new Date("2024-02-01T00:00:00Z"), new Date("2024-02-29T23:59:59.999Z")];
    expect(parseTbs("cdr:1,cd_min:2/1/2024,cd_max:02/29/2024", now)).toEqual({ period: { from, to } });
    expect(parseTbs("cdr:1,cd_min:2/1/2024,cd_max:", now)).toEqual({ period: { from } });
    expect(parseTbs("cdr:1,cd_max:2/29/2024,sbd:1", now)).toEqual({ period: { to }, newestFirst: true });
  });

  it("reads the order, alone or with a period", () => {
    expect(parseTbs("sbd:1", now)).toEqual({ newestFirst: true });
    expect(parseTbs("sbd:1,qdr:w", now)).toEqual({ ...parseTbs("qdr:w", now), newestFirst: true });
  });

  it.each(["", "qdr:a", "sbd:0"])("reads %j as no filter", (tbs) => {
    expect(parseTbs(tbs, now)).toEqual({});
  });

  it.each([
    "week",
    "qdr:x",
    "qdr:d0",
    "qdr:d-1",
    "qdr:d,qdr:w",
    "qdr:d,isz:l",
    "cdr:1",
    "cdr:1,cd_min:2/30/2024",
    "cdr:1,cd_min:13/1/2024",
    "cdr:1,cd_min:2024-01-01",
    "cdr:1,cd_min:2/2/2024,cd_max:2/1/2024",
    "qdr:d,cdr:1,cd_min:2/1/2024",
  ])("does not understand %s", (tbs) => {
    expect(parseTbs(tbs, now)).toBeNull();
  });
});
