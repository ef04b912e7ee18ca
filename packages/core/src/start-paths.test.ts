import { describe, expect, it } from "vitest";
import { mayBePage } from "./file-names.ts";
import { DEFAULT_CRAWL_OPTIONS, type ScopeOptions } from "./options.ts";
import { createScope } from "./scope.ts";
import { isPageOfListing } from "./start-paths.ts";

const at = (href: string) => new URL(href, "https://a.test");

function insideOf(from: string, to: string, hrefs: string[], options: Partial<ScopeOptions> = {}) {
  const input = { requestedUrl: at(from), landedUrl: at(to), options: { ...DEFAULT_CRAWL_OPTIONS, ...options } };
  return hrefs.filter((href) => createScope(input).judge(new URL(href, at(to))) === "inside");
}

describe("a start page that redirects", () => {
  it.each([
    ["/help", "/help-2093", ["/help/a", "/help-2093/b"], ["/", "/helpers"]],
    ["/docs/", "/login", ["/docs/a"], ["/shop"]],
    ["/docs", "/en/docs/intro", ["/en/docs/a", "/docs/a"], ["/en/blog", "/fr/docs/a"]],
    ["/help", "/de-at/hilfe", ["/de-at/hilfe/a", "/de-at/help/a", "/help/a"], ["/de-at/shop"]],
    ["/en/help", "/fr/aide", ["/fr/help/a", "/en/help/a"], ["/fr/"]],
    ["/help", "https://support.a.test/home", ["/help/a", "https://a.test/help/a"], ["/shop"]],
    ["/help", "https://b.test/help-2093", ["/help/a"], ["/shop"]],
    ["/docs", "https://b.test/us/project", ["/us/project/a", "https://a.test/docs/a"], ["/docs/a"]],
  ])("from %s to %s covers %j and not %j", (from, to, inside, outside) => {
    expect(insideOf(from, to, [...inside, ...outside])).toEqual(inside);
  });
});

describe("an including pattern", () => {
  const paths = ["/manual/7.2/a", "/fr/manual/b", "/api/c"];
  const beside = (pattern: string, options = {}) =>
    insideOf("/en", "/en", paths, { includePaths: [pattern], ...options });

  it.each(["^/manual/7\\.2/", "^\\/manual\\/.*", "/manual/**", "^/manual|/fr/", "^/(?:manual|guide)/"])(
    "%s names a section beside the start path",
    (pattern) => expect(beside(pattern)).toEqual(["/manual/7.2/a"]),
  );

  it("does so on the full URL, and exclusion still wins", () => {
    expect(beside("^https://a\\.test/api/", { regexOnFullUrl: true })).toEqual(["/api/c"]);
    expect(beside("^/api/", { excludePaths: ["c$"] })).toEqual([]);
  });

  it.each(["^/docs/", "^/docs", "/docs/**", "^/docs/v\\d/", "^/(docs|blog)/", "^/docs/v2"])(
    "%s, which can match under the start path, reaches no further",
    (pattern) => {
      const all = ["/docs/v2/a", "/docs/v1/a", "/docs/v2-beta/a"];
      expect(insideOf("/docs/v2/", "/docs/v2/", all, { includePaths: [pattern] })).toEqual(["/docs/v2/a"]);
    },
  );

  it.each(["/manual/", "manual", "/manual/*", "^/", "^/.*/b$", "^/[a-z]+/manual", ".*"])("%s only narrows", (pattern) =>
    expect(beside(pattern)).toEqual([]),
  );
});

it.each([
  ["/news", "/news-2", true],
  ["/news/", "/news_page_2.html", true],
  ["/news/page/3/", "/news/page/4/", true],
  ["/news/1", "/news/2", true],
  ["/news/page/1", "/news?page=2", true],
  ["/issues/17", "/issues/18", false],
  ["/docs/v1", "/docs/v2", false],
  ["/guide/", "/reference/", false],
  ["/news", "/events/page/2", false],
])("the listing at %s goes on at %s: %s", (start, next, expected) => {
  expect(isPageOfListing(at(next), at(start))).toBe(expected);
});

describe("a name that ends like a file", () => {
  it.each([
    ...["/sdks/node.js", "/chart.js", "/tags/vue.js", "/docs/style.css", "/wiki/File:X.png", "/w/Datei%3AX.jpg"],
    ...["/package/foo.zip", "/me/repo/blob/main/assets/logo.svg"],
  ])("%s may be a page", (path) => expect(mayBePage(at(path))).toBe(true));

  it.each([
    ...["/logo.png", "/downloads/tool.zip", "/app.min.js", "/static/app.js", "/main.3f9a1c2b.css", "/jquery-3.7.1.js"],
    ...["/wiki/images/a/X.png", "/packages/tool-1.2.zip"],
  ])("%s is a file", (path) => expect(mayBePage(at(path))).toBe(false));
});
