import { describe, expect, it } from "vitest";
import { compilePathPattern } from "./path-patterns.ts";

describe("a path pattern", () => {
  it.each([
    ["blog", ["/blog", "/a/weblogs"], ["/Blog"]],
    ["^/p/\\d+$", ["/p/12"], ["/p/12/x", "/a/p/1"]],
    ["^\\/caf\\u00e9", ["/café"], ["/cafe"]],
    ["(?<!/old)/docs", ["/new/docs"], ["/old/docs"]],
    ["/blog/.*", ["/blog/a/b"], ["/blogger"]],
    ["/blog/*", ["/blog", "/blog/a/b"], ["/news"]],
    ["*.pdf", ["/a.pdf", "/x/y/a.pdf", "https://a.test/a.pdf?v=1"], ["/a.pdfx/b", "/a.pdf/b", "/apdf"]],
    ["/docs/**", ["/docs", "/docs/a/b", "https://a.test/docs/a"], ["/docsify", "/old/docs/a"]],
    ["/docs/**/*.md", ["/docs/a.md", "/docs/a/b/c.md"], ["/docs/a.mdx"]],
    ["/blog/*/comments", ["/blog/a/comments", "/blog/a/comments/"], ["/blog/a/b/comments", "/blog/a/commentsx"]],
    ["*/admin/*", ["/admin/a", "/en/admin/a/b"], ["/sysadmin/a"]],
  ])("%s matches %j and not %j", (pattern, hits, misses) => {
    expect([...hits, ...misses].filter(compilePathPattern(pattern))).toEqual(hits);
  });

  it.each([
    ["**/x", 'write "/x"'],
    ["**/*.pdf", 'write "*.pdf"'],
    ["/a(", "neither a regular expression nor a glob"],
    ["*.(pdf|doc)", "neither a regular expression nor a glob"],
    ["^(?!/private)", "lookahead"],
    ["(a)\\1", "backreference"],
    ["(?<x>a)\\k<x>", "backreference"],
    ["[a-z]{1000}".repeat(6), "too complex"],
  ])("%s is refused by name: %s", (pattern, cause) => {
    const compile = () => compilePathPattern(pattern);
    expect(compile).toThrow(expect.objectContaining({ code: "invalid_request" }));
    expect(compile).toThrow(`"${pattern}"`);
    expect(compile).toThrow(cause);
  });

  it("is refused when it is too long", () => {
    expect(() => compilePathPattern("a".repeat(2001))).toThrow("longer than 2000");
  });

  it("ends on input that a backtracking engine would never finish", () => {
    expect(compilePathPattern("^/(a+)+$")(`/${"a".repeat(8000)}!`)).toBe(false);
    expect(compilePathPattern(`${"*a".repeat(30)}b`)(`/${"a".repeat(8000)}`)).toBe(false);
  });
});
