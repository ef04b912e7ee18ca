import { describe, expect, it } from "vitest";
import { parseResolvConf } from "./resolv-conf.ts";

describe("resolv.conf", () => {
  it("has glibc's defaults", () => {
    expect(parseResolvConf("", {})).toEqual({ servers: [], search: [], ndots: 1, timeoutMs: 5_000, attempts: 2 });
  });

  it("lists usable servers in order, and its last search line counts", () => {
    const lines = [
      "; nameserver 127.0.0.9",
      "nameserver 127.0.0.2 # first",
      "nameserver fe80::1%eth0",
      "nameserver nonsense",
      "nameserver\t::1",
      "domain old.test",
      "search A.test. b.test .",
      "options edns0 ndots:5 timeout:2",
      "options attempts:3",
    ];
    expect(parseResolvConf(lines.join("\r\n"), {})).toEqual({
      servers: ["127.0.0.2", "::1"],
      search: ["a.test", "b.test"],
      ndots: 5,
      timeoutMs: 2_000,
      attempts: 3,
    });
  });

  it("gives way to LOCALDOMAIN and RES_OPTIONS", () => {
    const text = "search a.test\noptions ndots:5 attempts:3";
    const conf = parseResolvConf(text, { LOCALDOMAIN: "b.test c.test", RES_OPTIONS: "ndots:0" });
    expect(conf).toMatchObject({ search: ["b.test", "c.test"], ndots: 0, attempts: 3 });
    expect(parseResolvConf(text, { LOCALDOMAIN: "" }).search).toEqual([]);
  });

  it("keeps options within bounds", () => {
    const conf = parseResolvConf("options ndots:x timeout:999 attempts:0", {});
    expect(conf).toMatchObject({ ndots: 1, timeoutMs: 30_000, attempts: 1 });
  });
});
