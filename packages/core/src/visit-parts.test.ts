import { describe, expect, it } from "vitest";
import { normaliseUrl } from "./url.ts";
import { withoutVisitParts } from "./visit-parts.ts";

const ID = "9f86d081884c7d659a2feaa0c55ad015";
const at = (path: string) => new URL(path, "https://quay.test");

describe("a URL without the parts that name a visit", () => {
  it.each([
    `/a;jsessionid=${ID}.node1?n=1`,
    `/a%3BJSESSIONID=${ID}?n=1`,
    "/(S(lit3py55t21z5v55vlm25s55))/a?n=1",
    "/(X(1)S(lit3py55t21z5v55vlm25s55))/a?n=1",
    `/a/osCsid/${ID}?n=1`,
    `/a?PHPSESSID=${ID}&n=1`,
    "/a?n=1&CFID=1234&CFTOKEN=5678",
    `/a?zenid=${ID}&n=1&osCsid=${ID}`,
    `/a?n=1&sid=${ID}`,
    `/a?s=${ID}&n=1`,
    "/a?utm_source=x&n=1&gclid=2&mtm_campaign=3",
  ])("is plain for %s", (path) => expect(withoutVisitParts(at(path))).toEqual(at("/a?n=1")));

  it.each([
    ...[
      "/a?sid=12",
      "/a?sid=20240512000012345678",
      "/a?session=keynote2024",
      "/a?sessionid=openingkeynote2024",
      "/a?s=rope",
    ],
    ...[`/a?id=${ID}`, "/wiki/Rope_(S)", "/a;v=2", "/sid/12", "/a?ref=main", "/a?utmost=1"],
  ])("stays %s", (path) => expect(withoutVisitParts(at(path))).toEqual(at(path)));

  it("is not the key of a crawl that was stored without the option", () => {
    const folding = { ignoreQueryParameters: false, deduplicateSimilarUrls: true };
    expect(normaliseUrl(at("/a?utm_source=x"), folding)).toBe("https://quay.test/a?utm_source=x");
    expect(normaliseUrl(at("/a?utm_source=x"), { ...folding, foldDuplicates: true })).toBe("https://quay.test/a");
  });
});
