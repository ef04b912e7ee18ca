import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { DEFAULT_CRAWL_OPTIONS, type ScopeOptions } from "./options.ts";
import { createScope } from "./scope.ts";

function crawlOf(requested: string, options: Partial<ScopeOptions> = {}, landed = requested) {
  const scope = createScope({
    requestedUrl: new URL(requested),
    landedUrl: new URL(landed),
    options: { ...DEFAULT_CRAWL_OPTIONS, ...options },
  });
  const judge = (href: string) => scope.judge(new URL(href, landed));
  const expectInside = (inside: string[], outside: string[]) =>
    expect([...inside, ...outside].filter((href) => judge(href) === "inside")).toEqual(inside);
  return { judge, expectInside };
}

describe("the site of a crawl", () => {
  it("ignores www and the scheme, but not a port or a subdomain", () => {
    crawlOf("https://a.test/").expectInside(
      ["http://www.a.test/x", "https://A.test./x"],
      ["https://a.test:8443/", "https://docs.a.test/", "https://b.test/"],
    );
  });

  it("takes in subdomains when allowed, whatever their path", () => {
    crawlOf("https://www.a.test/blog", { allowSubdomains: true }).expectInside(
      ["https://docs.a.test/x", "https://x.y.a.test/"],
      ["https://nota.test/blog", "https://a.test.b.test/blog", "https://a.test/x"],
    );
  });

  it("follows the start URL's redirect and still counts the old host", () => {
    crawlOf("http://old.test/docs", {}, "https://new.test/manual/").expectInside(
      ["/manual/x", "http://old.test/docs/x", "http://old.test/manual/x"],
      ["/docs/x", "http://old.test/shop"],
    );
  });

  it("calls another site external when that is allowed and the patterns agree", () => {
    const { judge } = crawlOf("https://a.test/blog", { allowExternalLinks: true, excludePaths: ["^/ads"] });
    expect(["https://b.test/x", "https://b.test/ads", "/shop"].map(judge)).toEqual(["external", "outside", "outside"]);
  });
});

describe("the start path", () => {
  it.each([
    ["/blog", ["/blog", "/blog/", "/blog/x", "/%62log/x"], ["/blogger", "/"]],
    ["/docs/intro.html", ["/docs/", "/docs/next.html"], ["/other.html"]],
    ["/docs/3.11", ["/docs/3.11/x"], ["/docs/3.12"]],
    ["/v1.2", ["/v1.2/x"], ["/x"]],
    ["/repos/next.js", ["/repos/next.js/x"], ["/repos/other"]],
  ])("%s covers %j and not %j", (path, inside, outside) => {
    crawlOf(`https://a.test${path}`).expectInside(inside, outside);
  });

  it("stays wide when the start URL redirects to a page below it", () => {
    crawlOf("https://a.test/docs", {}, "https://a.test/docs/en/start").expectInside(["/docs/fr/x"], ["/blog"]);
  });

  it("is lifted for the entire domain", () => {
    crawlOf("https://a.test/blog", { entireDomain: true }).expectInside(["/", "/shop/x"], ["https://b.test/"]);
  });

  it("is where depth is counted from", () => {
    crawlOf("https://a.test/a/b", { maxPathDepth: 1 }).expectInside(
      ["/a/b", "/a/b/c/", "/a/b/c/index.html"],
      ["/a/b/c/d"],
    );
  });
});

describe("path patterns", () => {
  it("combine with the start path, and exclusion wins", () => {
    crawlOf("https://a.test/en", { includePaths: ["/p/"], excludePaths: ["draft"] }).expectInside(
      ["/en/p/1"],
      ["/en/q", "/fr/p/1", "/en/p/draft"],
    );
  });

  it("are ignored when empty", () => {
    crawlOf("https://a.test/", { includePaths: [""], excludePaths: [""] }).expectInside(["/x"], []);
  });

  it("see the query only on the full URL", () => {
    const excludePaths = ["add-to-cart="];
    expect(crawlOf("https://a.test/", { excludePaths }).judge("/?add-to-cart=1")).toBe("inside");
    expect(crawlOf("https://a.test/", { excludePaths, regexOnFullUrl: true }).judge("/?add-to-cart=1")).toBe("outside");
  });

  it.each(["^/café", "^/caf%C3%A9"])("match either spelling of a path: %s", (pattern) => {
    crawlOf("https://a.test/", { includePaths: [pattern] }).expectInside(["/café", "/caf%c3%a9/100%"], ["/cafe"]);
  });
});

describe("for any crawl", () => {
  const SEEDED = { seed: 11, numRuns: 500 };
  const path = fc.array(fc.constantFrom("a", "ab", "b", "é", "1.2", "x.html", ""), { maxLength: 4 });
  const host = fc.constantFrom("a.test", "docs.a.test", "b.test", "a.test:81");
  const href = fc.tuple(host, path).map(([name, segments]) => `http://${name}/${segments.join("/")}`);
  const flags = fc.record({ entireDomain: fc.boolean(), allowSubdomains: fc.boolean() });

  it("the page it landed on is inside", () => {
    fc.assert(
      fc.property(href, href, flags, (from, to, options) => crawlOf(from, options, to).judge(to) === "inside"),
      SEEDED,
    );
  });

  it("www, the scheme and a fragment never change whether a URL is in scope", () => {
    fc.assert(
      fc.property(href, href, flags, (start, link, options) => {
        const { judge } = crawlOf(start, options);
        expect(judge(`${link.replace("http://", "https://www.")}#top`)).toBe(judge(link));
      }),
      SEEDED,
    );
  });

  it("widening the scope never loses a page", () => {
    fc.assert(
      fc.property(href, href, flags, (start, link, options) => {
        const wasInside = crawlOf(start, { maxPathDepth: 2 }).judge(link) === "inside";
        return !wasInside || crawlOf(start, options).judge(link) === "inside";
      }),
      SEEDED,
    );
  });

  it("an excluded path is outside, whatever else is allowed", () => {
    fc.assert(
      fc.property(href, href, flags, (start, link, options) => {
        const patterns = { includePaths: ["secret"], excludePaths: ["/secret$"], allowExternalLinks: true };
        expect(crawlOf(start, { ...options, ...patterns }).judge(`${link}/%73ecret`)).toBe("outside");
      }),
      SEEDED,
    );
  });
});
