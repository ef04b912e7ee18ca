import { describe, expect, it } from "vitest";
import { assess } from "./outcomes.ts";

describe("what a command does with a page", () => {
  // The status, the quality, the Markdown, the outcome, what its content is worth, and whether it is a failure.
  const PAGES = [
    [200, "ok", "Text", "ok", "usable", false],
    [200, "thin", "Closed today", "lowQuality", "usable", false],
    [200, "thin", " \n", "lowQuality", "doubtful", true],
    [200, "loginWall", "Sign in", "lowQuality", "doubtful", true],
    [200, "soft404", "Not found", "lowQuality", "doubtful", true],
    [200, "blocked", "Checking your browser", "blocked", "none", true],
    [403, "blocked", "Forbidden", "blocked", "none", true],
    [404, "ok", "Not here", "httpError", "none", true],
    [500, "thin", "Oops", "httpError", "none", true],
  ];

  it.each(PAGES)("%i, %s, %j is %s", (statusCode, quality, markdown, outcome, content, isFailure) => {
    const expected = { outcome, content, isFailure };
    expect(assess({ markdown, metadata: { statusCode, quality, outcome } }, "batch")).toMatchObject(expected);
    // An outdated server gives no outcome.
    expect(assess({ markdown, metadata: { statusCode, quality } }, "batch")).toMatchObject(expected);
  });

  it.each(["unchanged", "untried"])("neither saves nor blames one that is %s", (outcome) => {
    expect(assess({ metadata: { outcome } }, "batch")).toEqual({ outcome, content: "none", isFailure: false });
  });

  it("saves nothing of one that the quality gate refused", () => {
    const refused = { error: "Refused.", errorCode: "low_quality", metadata: { outcome: "lowQuality" } };
    expect(assess(refused, "batch")).toMatchObject({ content: "none", isFailure: true, note: "Refused." });
  });

  it("names a blocked page's status once", () => {
    const [warning, metadata] = ["The site answered 403 (Forbidden).", { outcome: "blocked", statusCode: 403 }];
    expect(assess({ warning, metadata }, "batch").note).toBe(warning);
    expect(assess({ metadata }, "batch").note).toContain("403");
  });

  it("takes robots.txt for a failure only where the user named the URL", () => {
    const failures = ["batch", "crawl"].map((kind) => assess({ errorCode: "robots_disallowed" }, kind).isFailure);
    expect(failures).toEqual([true, false]);
  });
});
