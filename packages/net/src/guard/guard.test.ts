import { isIP } from "node:net";
import { describe, expect, it } from "vitest";
import { createGuard } from "./guard.ts";

// Nothing here opens a socket or asks DNS.
const answering =
  (...addresses) =>
  async () =>
    addresses.map((address) => ({ address, family: isIP(address) }));
const guardWith = (options = {}, resolve = answering()) =>
  createGuard({ allowNetworks: [], blockedDomains: [], ...options }, resolve);
const lookup = (guard, name, options = { all: true }) =>
  new Promise((resolve, reject) =>
    guard.lookup(name, options, (error, ...rest) => (error ? reject(error) : resolve(rest))),
  );
const urlOf = (address) => `http://${address.includes(":") ? `[${address}]` : address}/`;
function refusal(guard, url) {
  try {
    return guard.checkUrl(new URL(url));
  } catch (error) {
    return error;
  }
}

const BARRED = `0.0.0.0 0.1.2.3 10.0.0.1 100.64.0.1 100.127.255.255 127.0.0.1 127.255.255.254 169.254.1.1 172.16.0.1
  172.31.255.255 192.0.0.8 192.0.2.1 192.88.99.1 192.168.1.1 198.18.0.1 198.19.255.255 198.51.100.1 203.0.113.1
  224.0.0.1 240.0.0.1 255.255.255.255 168.63.129.16 :: ::1 ::7f00:1 ::8.8.8.8 ::ffff:127.0.0.1 ::ffff:a00:1
  ::ffff:0:a00:1 64:ff9b::a00:1 64:ff9b::7f00:1 64:ff9b:1::1 2002:7f00:1:: 2002:c0a8:101::1 2001::1 2001:db8::1
  3fff::1 100::1 fc00::1 fd12::1 fe80::1 fec0::1 ff02::1 4000::1`.split(/\s+/);
const PUBLIC = `1.1.1.1 9.255.255.255 11.0.0.0 100.63.255.255 100.128.0.0 172.15.255.255 172.32.0.0 223.255.255.255
  2606:4700::1 ::ffff:1.1.1.1 64:ff9b::101:101 2002:101:101::1`.split(/\s+/);

describe("addresses", () => {
  it.each(BARRED)("refuses %s as a literal and as a DNS answer", async (address) => {
    const guard = guardWith({}, answering(address));
    expect(refusal(guard, urlOf(address))).toMatchObject({ code: "url_blocked" });
    await expect(lookup(guard, "site.test")).rejects.toMatchObject({ code: "url_blocked" });
  });

  it.each(PUBLIC)("passes %s", async (address) => {
    const guard = guardWith({}, answering(address));
    expect(refusal(guard, urlOf(address))).toBeUndefined();
    expect(await lookup(guard, "site.test", {})).toEqual([address, isIP(address)]);
  });

  it.each(["2130706433", "0x7f000001", "0177.0.0.1", "127.1", "0x7f.1", "127.0.0.1.", "①②⑦.0.0.1", "%31%32%37.0.0.1"])(
    "reads %s as 127.0.0.1",
    (host) => {
      expect(refusal(guardWith(), `http://user:secret@${host}/`).message).toBe(
        "127.0.0.1 is a loopback address. To allow it, add its range to LONGLINE_ALLOW_NETWORKS.",
      );
    },
  );

  it("opens the allowed ranges and no others", () => {
    const guard = guardWith({ allowNetworks: ["10.1.0.0/16", "fd00::/8"] });
    const passes = (address) => !refusal(guard, urlOf(address));
    expect(["10.1.2.3", "::ffff:10.1.2.3", "fd00::5"].filter(passes)).toHaveLength(3);
    expect(["10.2.0.1", "fc00::1", "127.0.0.1", "64:ff9b::a01:203"].filter(passes)).toEqual([]);
  });
});

describe("schemes and domains", () => {
  const guard = guardWith({ blockedDomains: ["bad.test"] });

  it.each(["file:///a", "ftp://site.test/", "data:,x", "ws://site.test/"])("refuses %s", (url) => {
    expect(refusal(guard, url)).toMatchObject({ code: "url_blocked" });
  });

  it.each(["bad.test", "BAD.test.", "a.b.bad.test:8080", "bad.test.."])("refuses %s and names the setting", (host) => {
    expect(refusal(guard, `https://${host}/`).message).toContain("LONGLINE_BLOCKED_DOMAINS lists bad.test");
  });

  it.each(["notbad.test", "bad.test.example"])("passes %s", (host) => {
    expect(refusal(guard, `https://${host}/`)).toBeUndefined();
  });
});

describe("lookup", () => {
  it("names the host, its address and the guard's own setting", async () => {
    const guard = guardWith({ allowSetting: "LONGLINE_WEBHOOK_ALLOW_NETWORKS" }, answering("fe80::1%eth0"));
    await expect(lookup(guard, "site.test")).rejects.toThrow(/site\.test.*fe80::1.*LONGLINE_WEBHOOK_ALLOW_NETWORKS/);
  });

  it("gives only the addresses that passed", async () => {
    const guard = guardWith({}, answering("10.0.0.1", "1.1.1.1", "::1"));
    expect(await lookup(guard, "site.test")).toEqual([[{ address: "1.1.1.1", family: 4 }]]);
  });

  it("keeps to the family asked for", async () => {
    const guard = guardWith({}, answering("1.1.1.1", "2606:4700::1"));
    expect(await lookup(guard, "site.test", { family: 6 })).toEqual(["2606:4700::1", 6]);
  });

  it("tells a name without addresses from one that got no answer", async () => {
    await expect(lookup(guardWith(), "site.test")).rejects.toMatchObject({ code: "dns_not_found" });
    const guard = guardWith({}, () => Promise.reject(Object.assign(new Error("no"), { code: "ETIMEOUT" })));
    await expect(lookup(guard, "site.test")).rejects.toMatchObject({ code: "dns_unavailable" });
  });
});
