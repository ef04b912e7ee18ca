import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { startNameServer } from "../../../../test/support/name-server.ts";
import { createResolver } from "./resolver.ts";

const V4 = "127.0.0.9";
const V6 = "::1";
const SILENCE = { failure: "silence" };
const LONG_TIMEOUT = "options timeout:30 attempts:5";
const KUBERNETES = "search team.svc.test svc.test cluster.test\noptions ndots:5";
const at = (...addresses) => ({ addresses });

async function serve(zone) {
  const server = await startNameServer(typeof zone === "function" ? zone : (name) => zone[name]);
  onTestFinished(server.close);
  return server;
}

/** A resolver that knows only this test's files and name servers. */
async function setUp(zone, { conf = LONG_TIMEOUT, hosts = "", before = [], ...options } = {}) {
  const server = await serve(zone);
  const folder = mkdtempSync(join(tmpdir(), "longline-dns-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const paths = { hostsPath: join(folder, "hosts"), resolvConfPath: join(folder, "resolv.conf") };
  writeFileSync(paths.hostsPath, hosts);
  writeFileSync(paths.resolvConfPath, conf);
  const clock = { ms: 0 };
  const servers = [...before, server].map(({ address }) => address);
  const fixed = { servers, env: {}, mainFamily: 4, otherFamilyMs: 600_000, now: () => clock.ms };
  const resolve = createResolver({ ...paths, ...fixed, ...options });
  const find = async (name) => (await resolve(name)).map(({ address }) => address);
  return { find, resolve, server, clock, ...paths };
}

describe("a name in DNS", () => {
  it("has both kinds of address, IPv4 first", async () => {
    const { resolve } = await setUp((_name, type) => ({ ...at(V6, V4), delayMs: type === "A" ? 20 : 0 }));
    expect(await resolve("site.test")).toEqual([
      { address: V4, family: 4 },
      { address: V6, family: 6 },
    ]);
  });

  it.each([
    ["has only IPv6", at(V6), [V6]],
    ["is an alias", { ...at(V4), cname: "edge.cdn.test" }, [V4]],
    ["is an alias of a name without addresses", { cname: "edge.cdn.test" }, []],
    ["has no address", at(), []],
    ["does not exist", undefined, []],
  ])("that %s is read rightly", async (_what, answer, expected) => {
    const { find } = await setUp({ "site.test": answer });
    expect(await find("site.test")).toEqual(expected);
  });

  it.each([`${"x".repeat(64)}.test`, `${"x.".repeat(200)}test`, "a..test"])(
    "cannot be malformed (%#)",
    async (name) => {
      const { find } = await setUp(() => at(V4));
      expect(await find(name)).toEqual([]);
    },
  );

  it("is asked for over TCP when its answer is too long for UDP", async () => {
    const many = Array.from({ length: 60 }, (_, index) => `127.0.1.${index}`);
    const { find } = await setUp({ "site.test": at(...many) });
    expect(await find("site.test")).toEqual(many);
  });
});

describe("a faulty name server", () => {
  it.each([
    ["drops", SILENCE],
    ["fails", { failure: "SERVFAIL" }],
    ["denies the name in", undefined],
  ])("that %s queries for IPv6 costs no timeout, with search domains too", async (_how, forIPv6) => {
    const zone = (name, type) => (type === "AAAA" ? forIPv6 : name === "site.test" ? at(V4) : undefined);
    const { find } = await setUp(zone, { conf: `${KUBERNETES}\n${LONG_TIMEOUT}`, otherFamilyMs: 10 });
    expect(await find("site.test")).toEqual([V4]);
  });

  it("is waited for if the machine needs the IPv6 address", async () => {
    const zone = (_name, type) => ({ ...at(V4, V6), delayMs: type === "AAAA" ? 100 : 0 });
    const { find } = await setUp(zone, { mainFamily: 6, otherFamilyMs: 10 });
    expect(await find("site.test")).toEqual([V4, V6]);
  });

  it.each([
    ["SERVFAIL", "ESERVFAIL"],
    ["REFUSED", "EREFUSED"],
  ])("that answers %s is asked `attempts` times, and again by the next caller", async (failure, code) => {
    const { find, server } = await setUp(() => ({ failure }), { conf: "options timeout:30 attempts:3" });
    await expect(find("site.test")).rejects.toMatchObject({ code });
    const asked = server.queriesFor("site.test");
    expect(asked).toBeGreaterThanOrEqual(3);
    await expect(find("site.test")).rejects.toMatchObject({ code });
    expect(server.queriesFor("site.test")).toBeGreaterThan(asked);
  });

  it("that is silent is given up", async () => {
    const { find, server } = await setUp(() => SILENCE, { conf: "options timeout:1 attempts:2" });
    await expect(find("site.test")).rejects.toMatchObject({ code: "ETIMEOUT" });
    expect(server.queriesFor("site.test")).toBe(2);
  });

  it("that loses a query is sent it again within the same attempt", async () => {
    let queries = 0;
    const { find } = await setUp(() => (++queries <= 2 ? SILENCE : at(V4)), { conf: "options timeout:30 attempts:1" });
    expect(await find("site.test")).toEqual([V4]);
  });

  it("that takes seconds over one name is heard, however quick it was before", async () => {
    const zone = (name) => ({ ...at(V4), delayMs: name === "slow.test" ? 2_500 : 0 });
    const { find } = await setUp(zone, { conf: "options timeout:30 attempts:1" });
    for (let index = 0; index < 10; index++) await find(`quick${index}.test`);
    expect(await find("slow.test")).toEqual([V4]);
  });

  it("that refuses leaves the name to the next", async () => {
    const first = await serve(() => ({ failure: "REFUSED" }));
    const { find } = await setUp(() => at(V4), { before: [first] });
    expect(await find("site.test")).toEqual([V4]);
  });

  it("that has stopped answering is asked last for a while", async () => {
    const first = await serve(() => SILENCE);
    const { find, clock } = await setUp(() => at(V4), { before: [first], conf: "options timeout:1 attempts:5" });
    await find("a.test");
    await find("b.test");
    clock.ms += 30_000;
    await find("c.test");
    expect(first.names()).toEqual(["a.test", "c.test"]);
  });

  it("answers for a healthy name while hundreds of others wait", async () => {
    const released = Promise.withResolvers();
    const { find, server } = await setUp((name) => (name === "healthy.test" ? at(V4) : released.promise));
    let ended = 0;
    const waiting = [];
    for (let round = 1; round <= 6; round++) {
      for (let index = 0; index < 50; index++) waiting.push(find(`${round}-${index}.test`).finally(() => ended++));
      await expect.poll(() => server.names().length, { timeout: 20_000 }).toBe(waiting.length);
    }
    expect(await find("healthy.test")).toEqual([V4]);
    expect(ended).toBe(0);
    released.resolve(at(V4));
    expect((await Promise.all(waiting)).flat()).toHaveLength(300);
  });
});

describe("search domains", () => {
  it("win in their order, whichever answers first", async () => {
    const zone = { "db.x.svc.test": { ...at(V4), delayMs: 50 }, "db.x.cluster.test": at(V6), "db.x": at(V6) };
    const { find } = await setUp(zone, { conf: KUBERNETES });
    expect(await find("db.x")).toEqual([V4]);
  });

  it("are asked together with a site's own name", async () => {
    const allAsked = Promise.withResolvers();
    const zone = async (name) => {
      if (server.names().length === 4) allAsked.resolve();
      await allAsked.promise;
      return name === "www.site.test" ? at(V4) : undefined;
    };
    const { find, server } = await setUp(zone, { conf: KUBERNETES });
    expect(await find("www.site.test")).toEqual([V4]);
  });

  it("keep a local name from being asked for bare", async () => {
    const { find, server } = await setUp({ "db.cluster.test": at(V4) }, { conf: KUBERNETES });
    expect(await find("db")).toEqual([V4]);
    expect(server.names()).not.toContain("db");
  });

  it("come second for a name with enough dots, and never for one that ends in a dot", async () => {
    const zone = { "a.test": at(V4), "a.test.corp.test": at(V6), "b.test.corp.test": at(V6) };
    const { find, server } = await setUp(zone, { conf: "search corp.test" });
    expect([await find("a.test"), await find("b.test"), await find("b.test.")]).toEqual([[V4], [V6], []]);
    expect(server.names()).not.toContain("a.test.corp.test");
  });

  it("that fail hide no site, but leave a missing name in doubt", async () => {
    const zone = (name) => (name.endsWith(".cluster.test") ? { failure: "SERVFAIL" } : { "a.test": at(V4) }[name]);
    const { find } = await setUp(zone, { conf: KUBERNETES });
    expect(await find("a.test")).toEqual([V4]);
    await expect(find("b.test")).rejects.toMatchObject({ code: "ESERVFAIL" });
  });
});

describe("the hosts file", () => {
  it("comes before DNS, for names and aliases in any case", async () => {
    const hosts =
      "\ufeff::1 Wiki.Test\r\n# 127.0.0.3 wiki.test\r\n127.0.0.2\twiki.test  wiki # old\r\nnonsense old\r\n";
    const { find, server } = await setUp(() => at(V4), { hosts });
    expect(await find("WIKI.test.")).toEqual(["127.0.0.2", "::1"]);
    expect(await find("wiki")).toEqual(["127.0.0.2"]);
    expect(await find("old")).toEqual([V4]);
    expect(server.names()).toEqual(["old"]);
  });

  it("is read again when it changes or goes", async () => {
    const { find, hostsPath, clock } = await setUp(() => at(V4));
    expect(await find("wiki.test")).toEqual([V4]);
    writeFileSync(hostsPath, "127.0.0.2 wiki.test");
    clock.ms += 1_000;
    expect(await find("wiki.test")).toEqual(["127.0.0.2"]);
    rmSync(hostsPath);
    clock.ms += 1_000;
    expect(await find("wiki.test")).toEqual([V4]);
  });

  it.each(["localhost", "app.LOCALHOST."])("need not list %s", async (name) => {
    const { find } = await setUp(() => at(V4));
    expect(await find(name)).toEqual(["127.0.0.1", "::1"]);
  });
});

describe("answers", () => {
  it.each([
    [0, 5_000],
    [60, 60_000],
    [86_400, 300_000],
  ])("with a TTL of %d s are shared, and kept for %d ms", async (ttlSeconds, keptMs) => {
    let address = "127.0.0.2";
    const { find, resolve, clock } = await setUp(() => ({ ...at(address), ttlSeconds }));
    const [one, other] = await Promise.all([resolve("site.test"), resolve("SITE.test")]);
    expect(one).toBe(other);
    address = "127.0.0.3";
    clock.ms = keptMs;
    expect(await find("site.test")).toEqual(["127.0.0.2"]);
    clock.ms = keptMs + 1;
    expect(await find("site.test")).toEqual(["127.0.0.3"]);
  });

  it("are bounded in number", async () => {
    let address = V4;
    const { find } = await setUp(() => at(address), { maxNames: 2 });
    for (const name of "abc") await find(name);
    address = V6;
    expect([await find("c"), await find("b"), await find("a")]).toEqual([[V4], [V4], [V6]]);
  });
});
