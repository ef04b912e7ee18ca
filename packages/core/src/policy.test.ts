import { describe, expect, it } from "vitest";
import { createRulebook, PolicySchema } from "./policy.ts";

const rulesOf = (cluster, team = {}) =>
  createRulebook({ cluster: PolicySchema.parse(cluster), team: PolicySchema.parse(team) });

describe("a blocked domain", () => {
  it.each([
    ["example.com", "http://example.com/"],
    ["Example.COM.", "http://a.b.EXAMPLE.com./"],
    ["*.example.com", "http://www.example.com/"],
    [".example.com", "http://example.com:8080/"],
    ["bücher.example", "http://xn--bcher-kva.example/"],
    ["xn--bcher-kva.example", "http://shop.BÜCHER.example/"],
    ["ads-*.bücher.example", "http://x.ads-7.bücher.example/"],
    ["example.*", "http://www.example.co.uk/"],
    ["*.gov", "http://nasa.gov/"],
    ["10.0.*", "http://10.0.3.4/"],
    ["127.0.0.9", "http://0x7f.0.0.9/"],
    ["[::1]", "http://[0:0::1]/"],
    ["*", "http://anything.test/"],
  ])("%s covers %s", (pattern, url) => {
    expect(() => rulesOf({ blockedDomains: [pattern] }).check(new URL(url))).toThrow(/is blocked/);
  });

  it.each([
    ["example.com", "http://notexample.com/"],
    ["example.com", "http://example.com.evil.test/"],
    ["ads-*.example.com", "http://example.com/"],
    ["a*a.test", "http://a.test/"],
  ])("%s leaves %s alone", (pattern, url) => {
    expect(rulesOf({ blockedDomains: [pattern] }).allows(new URL(url))).toBe(true);
  });

  it.each([
    "",
    "a b.com",
    "https://example.com/",
    "example.com/path",
    "a..b",
    "*.a/b",
    "a.com,b.com",
    "a.com;",
    '"a.com"',
  ])("cannot be %j", (pattern) => {
    expect(PolicySchema.safeParse({ blockedDomains: [pattern] }).success).toBe(false);
  });
});

describe("a team's policy", () => {
  it("cannot allow what the cluster's refuses", () => {
    const rules = rulesOf({ allowedDomains: ["a.test", "b.test"] }, { allowedDomains: ["b.test", "c.test"] });
    expect(["a", "b", "c"].map((name) => rules.allows(new URL(`http://${name}.test`)))).toEqual([false, true, false]);
  });

  it("cannot raise a ceiling", () => {
    expect(rulesOf({ maxPages: 5, maxDepth: 9 }, { maxPages: 50, maxDepth: 2 })).toMatchObject({
      maxPages: 5,
      maxDepth: 2,
    });
  });
});

describe("a domain's limit", () => {
  it("is the most specific one that covers it", () => {
    const rules = rulesOf({
      domainLimits: [
        { domain: "*", rps: 1 },
        { domain: "example.com", rps: 9 },
      ],
    });
    expect(["example.com", "other.com"].map((domain) => rules.limitsOn(domain).cluster?.rps)).toEqual([9, 1]);
  });

  it.each(["example.*", "shop-*.co.uk", "10.0.*", "10.*.1"])("can name %s", (domain) => {
    expect(PolicySchema.safeParse({ domainLimits: [{ domain, rps: 0 }] }).success).toBe(true);
  });

  it.each([
    [[{ domain: "docs.example.com", rps: 1 }], /subdomains share one limit/],
    [[{ domain: "api-*.example.com", rps: 1 }], /subdomains share one limit/],
    [[{ domain: "a.com", rps: 1e-300 }], /at least 0.00001/],
    [[{ domain: "a.com", rps: -1 }], /at least 0.00001/],
    [
      [
        { domain: "a.com", rps: 1 },
        { domain: "A.com", concurrency: 1 },
      ],
      /each domain once/,
    ],
  ])("cannot be %j", (domainLimits, message) => {
    expect(PolicySchema.safeParse({ domainLimits }).error?.issues[0]?.message).toMatch(message);
  });
});
