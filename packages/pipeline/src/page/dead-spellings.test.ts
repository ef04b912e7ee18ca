import { DEFAULT_CRAWL_OPTIONS, LonglineError } from "@longline/core";
import { expect, it } from "vitest";
import { withDeadSpelling } from "./dead-spellings.ts";
import type { Visit } from "./types.ts";

/** The URLs that a crawl goes on to when its start URL, and then each of them, refuses the connection. */
function triesAfter(url: string): string[] {
  const error = new LonglineError("connection_failed", "It refused the connection.");
  const tries: string[] = [];
  for (;;) {
    const page = { role: "start", url, movedTo: tries.at(-1) ?? null, redirects: 0 };
    const visit = { job: { spec: { url, crawl: DEFAULT_CRAWL_OPTIONS } }, page } as Visit;
    const failed = { record: { page: visit.page, verdict: { kind: "failed", failure: error } } } as const;
    const { verdict } = withDeadSpelling(visit, { error }, failed).record;
    if (verdict.kind !== "again" || !verdict.move) return tries;
    tries.push(verdict.move.url);
  }
}

it.each([
  ["a.test/x", ["https://a.test/x", "https://www.a.test/x", "http://www.a.test/x", "http://a.test/x"]],
  ["https://www.a.test/", ["https://a.test/", "https://www.a.test/"]],
  ["https://docs.a.test/", []],
  ["http://127.0.0.1:8080/", []],
])("a start URL %s that refuses connections is followed by %j", (url, tries) => {
  expect(triesAfter(url)).toEqual(tries);
});
