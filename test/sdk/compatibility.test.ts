import { beforeAll, describe, expect, it } from "vitest";
import { findBreaks, readDeclarations } from "./compatibility.ts";

// At a release, replace the fixture's files with packages/client/dist/*.d.ts.
const released = readDeclarations("fixtures/released");

it("longline/client keeps every type and signature of the last release", () => {
  expect(findBreaks(released, [{ files: readDeclarations("../../packages/client/dist") }])).toEqual([[]]);
}, 60_000);

describe("the comparison with the release", () => {
  // What changes, the file, its old and new text, and the export that must be reported.
  const BREAKS = [
    ["a removed class", "errors", "export declare class ConflictError", "declare class Gone", "ConflictError"],
    ["a removed type", "types", "export type JobEventName", "type JobEventName", "JobEventName"],
    ["a removed method", "monitors", "run(id", "start(id", "Monitors"],
    ["a removed parameter", "client", "credits({ signal }?: CallOptions)", "credits()", "Longline"],
    ["a narrower parameter", "extracts", "cancel(id: string", 'cancel(id: "a" | "b"', "Extracts"],
    ["a removed type parameter", "client", /search<Json = unknown>(.*)<Json>/, "search$1", "Longline"],
    ["a changed overload", "client", "Promise<JobRead>", "Promise<ReadResult>", "Longline"],
    ["a removed option", "types", "waitForSelector?: string;", "", "PageOptions"],
    ["an option that became required", "types", "apiKey?:", "apiKey:", "Longline"],
    ["a removed optional result field", "types", "finalUrl?: string;", "", "Page"],
    ["a result field that may now be null", "types", "balance: number;", "balance: number | null;", "Longline"],
    ["a webhook's field that became optional", "types", "jobId: string", "jobId?: string", "WebhookEvent"],
  ];
  const ADDITIONS = [
    ["errors", /$/, "export declare class NewError extends LonglineError {}"],
    ["client", "credits(", "map(url: string): Promise<string[]>; credits("],
    ["client", "credits({ signal }?: CallOptions", "$&, more?: number"],
    ["types", "cache?: boolean;", "$& mobile?: boolean;"],
    ["types", '"premium"', '$& | "residential"'],
    ["types", "balance: number;", "$& plan: string;"],
    ["types", "jobId: string;", "$& teamId: string;"],
  ];

  function edit(files, [module, before, after]) {
    const name = `${module}.d.ts`;
    expect(files[name]).toMatch(before);
    return { ...files, [name]: files[name].replace(before, after) };
  }

  let found: string[][];
  beforeAll(() => {
    const broken = BREAKS.map(([, file, before, after, only]) => ({
      files: edit(released, [file, before, after]),
      only,
    }));
    found = findBreaks(released, [...broken, { files: ADDITIONS.reduce(edit, released) }]);
  }, 60_000);

  it.each(BREAKS.map((row, index) => [row[0], row[4], index]))("reports %s, in %s", (_change, name, index) => {
    expect(found[index].map((text) => text.split(":")[0])).toContain(name);
  });

  it("allows a new export, method, parameter, option, choice and result field", () => {
    expect(found.at(-1)).toEqual([]);
  });
});
