import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseRobots, ROBOTS_MAX_BYTES } from "./robots.ts";

const allows = (text, path, agent = "Longline") => parseRobots(text).allows(new URL(`https://site.test${path}`), agent);

describe("a Disallow rule", () => {
  it.each([
    ["/a", "/ab", true],
    ["/a", "/A", false],
    ["", "/a", false],
    ["/a # why", "/a", true],
    ["/*.pdf$", "/x/y.pdf#page", true],
    ["/*.pdf$", "/y.pdf?x", false],
    ["/a*a$", "/a", false],
    ["/*?", "/a?", true],
    ["/a$b", "/a$b", true],
    ["/%62", "/b", true],
    ["/b", "/%62", true],
    ["/a%2Ab", "/a*b", true],
    ["/a%2Ab", "/axb", false],
    ["/a%24", "/a$", true],
    ["/a%2fb", "/a%2Fb", true],
    ["/a%2Fb", "/a/b", false],
    ["/ツ😀", "/%e3%83%84%F0%9F%98%80", true],
    ["/a b|c", "/a%20b%7Cc", true],
    ["/?q=it's", "/?q=it's", true],
    ["/100%", "/100%", true],
    ["/go?to=https://a", "/go?to=https%3A%2F%2Fa", true],
    ["/", "/robots.txt", false],
  ])("%s against %s: %s", (pattern, path, blocked) => {
    expect(allows(`User-agent: *\nDisallow: ${pattern}`, path)).toBe(!blocked);
  });

  it("loses to a longer or equal Allow", () => {
    const text = "User-agent: *\nDisallow: /a\nAllow: /a/b\nDisallow: /a/b/c\nDisallow: /%74ie\nAllow: /tie";
    expect(["/a", "/a/b", "/a/b/c", "/tie"].map((path) => allows(text, path))).toEqual([false, true, false, true]);
  });

  it("does not backtrack on thousands of wildcards", () => {
    expect(allows(`User-agent: *\nDisallow: /${"*a".repeat(5_000)}*b$`, `/${"a".repeat(20_000)}`)).toBe(true);
  });
});

describe("whether /a may be fetched", () => {
  it.each([
    ["a BOM", "\uFEFFUser-agent: *\nDisallow: /", false],
    ["CR line ends and odd spacing", " USER-AGENT : *\r\r\tdisallow:/a\r\n", false],
    ["a rule before any agent", "Disallow: /", true],
    ["an HTML page", "\n<!DOCTYPE html>\n<pre>\nUser-agent: *\nDisallow: /\n</pre>", true],
    ["our group beside the general one", "User-agent: *\nDisallow: /\nUser-agent: longline/2\nDisallow: /b", true],
    ["two groups for us", "User-agent: Longline\nDisallow: /b\nUser-agent: LONGLINE\nDisallow: /a", false],
    ["an empty group for us", "User-agent: *\nDisallow: /\nUser-agent: Longline", true],
    ["an empty rule for us", "User-agent: Longline\nDisallow:\nUser-agent: *\nDisallow: /", true],
    ["a Sitemap between agents", "User-agent: Longline\nSitemap: /s\n\nUser-agent: b\nDisallow: /", false],
    ["agents with similar names", "User-agent: Long\nUser-agent: Longline-News\nDisallow: /", true],
    ["a rule past the limit", `User-agent: *\n#${"é".repeat(ROBOTS_MAX_BYTES / 2)}\nDisallow: /`, true],
    ["a rule cut by the limit", `${"User-agent: *\n".padEnd(ROBOTS_MAX_BYTES - 12, "#")}\nDisallow: /`, true],
  ])("with %s", (_title, text, expected) => {
    expect(allows(text, "/a")).toBe(expected);
  });

  it.each(["mybot", "MyBot/1.0", "Mozilla/5.0 (compatible; MyBot/1.0; +https://site.test)"])("as %s", (agent) => {
    expect(allows("User-agent: MyBot\nDisallow: /", "/a", agent)).toBe(false);
  });
});

describe("other lines", () => {
  it("give each agent its own Crawl-delay", () => {
    const robots = parseRobots(
      "User-agent: a\nCrawl-delay: 30\nUser-agent: *\nCrawl-delay: 0.5\nUser-agent: b\nDisallow:\nUser-agent: c\nCrawl-delay: -1\nCrawl-delay: soon",
    );
    expect(["a", "Longline", "b", "c"].map(robots.crawlDelayMs)).toEqual([30_000, 500, 0, 0]);
  });

  it("list sitemaps as written, wherever they are", () => {
    const { sitemaps } = parseRobots(
      "sitemap: https://site.test/S.xml\nUser-agent: a\nSitemap: /b.xml # new\nSitemap:",
    );
    expect(sitemaps).toEqual(["https://site.test/S.xml", "/b.xml"]);
  });
});

describe("for any rules", () => {
  const SEEDED = { seed: 9309, numRuns: 1_000 };
  const text = (alphabet) => fc.string({ unit: fc.constantFrom(...alphabet), maxLength: 6 }).map((tail) => `/${tail}`);
  const pattern = fc.tuple(text("ab/?**"), fc.constantFrom("", "$")).map((parts) => parts.join(""));
  const rules = fc.array(fc.record({ allow: fc.boolean(), pattern }), { maxLength: 6 });
  const write = (list) =>
    `User-agent: *\n${list.map((rule) => `${rule.allow ? "Allow" : "Disallow"}: ${rule.pattern}`).join("\n")}`;

  function reference(list, path) {
    const hits = list.filter((rule) =>
      new RegExp(`^${rule.pattern.replaceAll("?", "\\?").replaceAll("*", ".*")}`).test(path),
    );
    const longest = (allow) =>
      Math.max(0, ...hits.filter((rule) => rule.allow === allow).map((rule) => rule.pattern.length));
    return longest(true) >= longest(false);
  }

  it("the result is the same as a regular expression's", () => {
    fc.assert(
      fc.property(rules, text("ab/?"), (list, path) => {
        expect(allows(write(list), path)).toBe(reference(list, path));
      }),
      SEEDED,
    );
  });

  it("order and needless escapes change nothing", () => {
    fc.assert(
      fc.property(rules, text("ab/?"), (list, path) => {
        const respelt = list.toReversed().map((rule) => ({ ...rule, pattern: rule.pattern.replaceAll("a", "%61") }));
        expect(allows(write(respelt), path.replaceAll("b", "%62"))).toBe(reference(list, path));
      }),
      SEEDED,
    );
  });

  it("a URL's own path, as a rule, blocks it", () => {
    const segment = fc.string({ unit: "binary" }).map((raw) => raw.replace(/[\s#$\\\p{Cc}]/gu, ""));
    fc.assert(
      fc.property(segment, (raw) => {
        expect(allows(`User-agent: *\nDisallow: /x${raw.replaceAll("/", "")}`, `/x${raw.replaceAll("/", "")}`)).toBe(
          false,
        );
      }),
      SEEDED,
    );
  });
});
