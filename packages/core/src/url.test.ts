import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { domainOf, isAssetUrl, MAX_URL_LENGTH, normaliseUrl, parseLink, parseTargetUrl } from "./url.ts";

const SEEDED = { seed: 7, numRuns: 500 };

describe("a caller's URL", () => {
  it.each([
    ["  https://Example.com/a#b\n", "https://example.com/a#b"],
    ["example.com", "http://example.com/"],
    ["example.com:8080/x", "http://example.com:8080/x"],
    ["localhost:3000", "http://localhost:3000/"],
    ["//example.com/x", "http://example.com/x"],
    ["[::1]:3000", "http://[::1]:3000/"],
    ["http://intranet", "http://intranet/"],
    ["bücher.example/my file?to=http://x", "http://xn--bcher-kva.example/my%20file?to=http://x"],
  ])("%j is read as %s", (text, href) => {
    expect(parseTargetUrl(text).href).toBe(href);
  });

  it.each([
    [" ", "empty"],
    ["mailto:x@example.com", "not mailto:"],
    ["ftp://example.com", "not ftp:"],
    ["file:///notes.txt", "not file:"],
    ["javascript:void(0)", "not javascript:"],
    ["tel:5551234", "needs a host"],
    ["not a url", "space"],
    ["word", "needs a host"],
    ["12345", "needs a host"],
    ["/docs/a.html", "needs a host"],
    ["ann@example.com", "email"],
    ["http://", "no valid host"],
    ["example.com:99999", "no valid host or port"],
    ["http://example.com/\0", "control character"],
    ["http://exam\nple.com/", "control character"],
    ["http://example.com/\ud800", "lone surrogate"],
  ])("%j is refused: %s", (text, cause) => {
    expect(() => parseTargetUrl(text)).toThrow(
      expect.objectContaining({ code: "invalid_url", message: expect.stringContaining(cause) }),
    );
  });

  it("may reach the length limit, but not pass it as typed or once encoded", () => {
    const longest = "http://example.com/".padEnd(MAX_URL_LENGTH, "a");
    expect(parseTargetUrl(longest).href).toBe(longest);
    expect(() => parseTargetUrl(`${longest}a`)).toThrow("longer than 8192");
    expect(() => parseTargetUrl(`example.com/${"é".repeat(2000)}`)).toThrow("longer than 8192");
  });
});

describe("a link", () => {
  it.each([
    ["next", "https://a.test/docs/new/next"],
    [" //b.test/x ", "https://b.test/x"],
    ["/guide#setup", "https://a.test/guide"],
    ["/guide#", "https://a.test/guide"],
    ["/#!", "https://a.test/"],
    ["/#/docs/2", "https://a.test/#/docs/2"],
    ["/#!docs", "https://a.test/#!docs"],
  ])("%j resolves to %s", (href, expected) => {
    expect(parseLink(href, "https://a.test/docs/new/")?.href).toBe(expected);
  });

  it("is skipped when it cannot be followed", () => {
    const hrefs = ["mailto:a@b.test", "tel:1", "javascript:go()", "http://[bad", "a".repeat(MAX_URL_LENGTH)];
    expect(hrefs.map((href) => parseLink(href, new URL("https://a.test/")))).toEqual(hrefs.map(() => null));
    expect(parseLink("/no-base")).toBeNull();
  });
});

describe("a page's identity", () => {
  const identity = (href: string, deduplicateSimilarUrls = false, ignoreQueryParameters = false) =>
    normaliseUrl(new URL(href), { deduplicateSimilarUrls, ignoreQueryParameters });

  it.each([
    ["http://A.test.:80/x?#top", "http://a.test/x"],
    ["http://a.test/%7euser/caf%c3%a9_%28x%29", "http://a.test/~user/café_(x)"],
    ["http://a.test/?b=2&&a=x+y&c=%2f", "http://a.test/?a=x%20y&b=2&c=/"],
  ])("is always the same for %s and %s", (one, other) => {
    expect(identity(one)).toBe(identity(other));
  });

  it.each(["https://a.test/x", "http://www.a.test/x", "http://a.test/x/", "http://a.test/x/index.php"])(
    "folds %s into http://a.test/x only when deduplicating similar URLs",
    (href) => {
      expect(identity(href, true)).toBe(identity("http://a.test/x", true));
      expect(identity(href)).not.toBe(identity("http://a.test/x"));
    },
  );

  it.each([
    ["/X", "/x"],
    ["/a%2Fb", "/a/b"],
    ["/myindex.html", "/my"],
    ["/?page=1", "/?page=2"],
    ["/?a=1&a=2", "/?a=2&a=1"],
    ["/?a=1%26b=2", "/?a=1&b=2"],
    ["/?q=c%2B%2B", "/?q=c++"],
    ["/%E9", "/%E8"],
    ["/#/one", "/#/two"],
    [":8080/", ":8081/"],
  ])("keeps %s apart from %s", (one, other) => {
    expect(identity(`http://a.test${one}`, true)).not.toBe(identity(`http://a.test${other}`, true));
  });

  it("drops the query when asked to", () => {
    expect(identity("http://a.test/x?page=2", false, true)).toBe("http://a.test/x");
  });

  it("does not change when it is normalised again", () => {
    const pieces = [..."/?#!&=+%.'|é 2e5", "%2e", "%2F", "%25", "%3f", "%21", "index.html", "%69ndex.php"];
    const awkward = fc
      .tuple(
        fc.constantFrom("http://www.www.a.test.", "http://a.test:443", "https://www.com:80", "http://[::1]"),
        fc.array(fc.constantFrom(...pieces), { maxLength: 12 }),
      )
      .map(([origin, rest]) => `${origin}/${rest.join("")}`);
    const hrefs = fc.oneof(awkward, fc.webUrl({ withQueryParameters: true, withFragments: true }));
    fc.assert(
      fc.property(hrefs, fc.boolean(), fc.boolean(), (href, similar, noQuery) => {
        const once = identity(href, similar, noQuery);
        expect(identity(once, similar, noQuery)).toBe(once);
      }),
      { ...SEEDED, numRuns: 3000 },
    );
  });

  it("is the same for any order and spelling of the parameters, and differs with their values", () => {
    const parameters = fc.uniqueArray(fc.tuple(fc.string(), fc.string()), { selector: ([name]) => name, minLength: 1 });
    fc.assert(
      fc.property(parameters, (pairs) => {
        const asForm = (list: [string, string][]) => identity(`http://a.test/?${new URLSearchParams(list)}`);
        const reversed = pairs.toReversed().map((pair) => pair.map(encodeURIComponent).join("="));
        expect(identity(`http://a.test/?${reversed.join("&")}`)).toBe(asForm(pairs));
        expect(asForm(pairs.map(([name, value]) => [name, `${value}x`]))).not.toBe(asForm(pairs));
      }),
      SEEDED,
    );
  });
});

it.each([
  ["https://a.b.example.co.uk:8443/", "example.co.uk"],
  ["https://WWW.Example.com./", "example.com"],
  ["https://docs.ann.github.io/", "ann.github.io"],
  ["http://127.0.0.2:8080/", "127.0.0.2"],
  ["http://[::1]:8080/", "[::1]"],
  ["http://localhost:3000/", "localhost"],
])("the politeness domain of %s is %s", (href, domain) => {
  expect(domainOf(new URL(href))).toBe(domain);
});

it("assets are told from documents by the path's extension", () => {
  const assets = ["/a.PNG?v=1", "/a.woff2", "/a.css", "/a.js", "/a.tar.gz", "/a.exe", "/a.epub", "/a.mp4"];
  const pages = [
    "/",
    "/a.pdf",
    "/a.docx",
    "/a.txt",
    "/a.md",
    "/a.json",
    "/a.xml",
    "/a.py",
    "/a.js/",
    "/zip",
    "/?a.png",
  ];
  expect([...assets, ...pages].filter((path) => isAssetUrl(new URL(path, "http://a.zip")))).toEqual(assets);
});
