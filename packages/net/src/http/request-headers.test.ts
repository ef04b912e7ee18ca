import { describe, expect, it } from "vitest";
import { createChainHeaders } from "./request-headers.ts";

function lastHop(urls, request = {}) {
  const chain = createChainHeaders({ url: new URL(urls[0]), ...request }, "Longline");
  return urls.map((url) => chain.next(new URL(url))).at(-1);
}

describe("a caller's credentials", () => {
  const headers = { Cookie: "a=1", Authorization: "Bearer t" };

  it.each([
    ["http://example.com https://www.example.com", true],
    ["https://www.example.com https://example.com.", true],
    ["https://www.example.com https://docs.example.com", true],
    ["https://docs.example.com https://example.com", false],
    ["https://example.com https://notexample.com", false],
    ["https://www.github.io https://other.github.io", false],
    ["https://example.com http://example.com", false],
    ["http://example.com https://example.com http://example.com", false],
    ["https://example.com https://other.test https://example.com", true],
  ])("at the end of %s: %s", (urls, sent) => {
    const last = lastHop(urls.split(" "), { headers });
    expect([last.has("cookie"), last.has("authorization")]).toEqual([sent, sent]);
    expect(lastHop(urls.replace("//", "//me:secret@").split(" ")).has("authorization")).toBe(sent);
  });

  it("skip even the first hop when they are for another site", () => {
    const credentialsFor = new URL("https://example.com");
    expect(lastHop(["https://other.test"], { headers, credentialsFor }).has("cookie")).toBe(false);
  });

  it("win over a login in the URL", () => {
    expect(lastHop(["https://me:secret@example.com"], { headers }).get("authorization")).toBe("Bearer t");
  });
});

it("a Host header stays with the host it was given for", () => {
  const request = { headers: { Host: "inner.test" } };
  expect(lastHop(["http://a.test", "http://a.test/b"], request).get("host")).toBe("inner.test");
  expect(lastHop(["http://a.test", "http://b.test"], request).has("host")).toBe(false);
});

describe("a cookie set by https://www.example.co.uk/a/b", () => {
  it.each([
    [["k=v"], "https://www.example.co.uk/a/c", "k=v"],
    [["k=v"], "https://www.example.co.uk/ab", undefined],
    [["k=v; Path=/"], "https://sub.www.example.co.uk/", undefined],
    [[" k = v=w ; path=/; DOMAIN=.example.co.uk"], "https://shop.example.co.uk/", "k=v=w"],
    [["k=v; Path=/; Domain=co.uk"], "https://other.co.uk/", undefined],
    [["k=v; Path=/; Domain=other.test"], "https://other.test/", undefined],
    [["k=v; Secure"], "http://www.example.co.uk/a", undefined],
    [["k=v", "k=; Max-Age=0"], "https://www.example.co.uk/a", undefined],
    [["k=v; Expires=Thu, 01-Jan-1970 00:00:01 GMT"], "https://www.example.co.uk/a", undefined],
    [["k=1; Path=/", "j=2", "j=3", "junk"], "https://www.example.co.uk/a", "j=3; k=1"],
  ])("as %j gives %s the header %s", (setCookies, to, expected) => {
    const url = new URL("https://www.example.co.uk/a/b");
    const chain = createChainHeaders({ url }, "Longline");
    chain.storeCookies(url, setCookies);
    expect(chain.next(new URL(to)).get("cookie")).toBe(expected);
  });
});
