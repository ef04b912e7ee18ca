import { describe, expect, it } from "vitest";
import { createHarness, PAGE_URL } from "../../test/harness.ts";
import { LIMITS } from "./limits.ts";

const url = PAGE_URL;

/** `urls` is a list, or its JSON text. */
async function submit(route: string, urls: unknown[] | string) {
  const { send, jobs } = createHarness();
  const { status, body } = await send("POST", route, typeof urls === "string" ? `{"urls": ${urls}}` : { urls });
  const targets = jobs.startBatch.mock.calls[0]?.[0].targets.map(({ sourceUrl, label }) => ({ sourceUrl, label }));
  return { status, body, targets, error: body.error?.message ?? body.error };
}

describe.each(["/v2/batch/scrape", "/v1/batch/scrape", "/v1/read"])("an entry of urls on %s", (route) => {
  it("is a string or an object, whose id and metadata are kept as they were given", async () => {
    const metadata = { note: 'a "}" and a \\', urls: [{ url: "inner" }], none: null, mole: 6e23 };
    const { body, targets } = await submit(route, [
      { url, customId: "007", metadata },
      `${url}/plain`,
      { url, custom_id: 0 },
      { url, customId: null, metadata: {} },
      { url },
    ]);
    expect(body.warning).toBeUndefined();
    expect(targets).toEqual([
      { sourceUrl: url, label: { customId: "007", custom: metadata } },
      { sourceUrl: `${url}/plain` },
      { sourceUrl: url, label: { customId: 0 } },
      { sourceUrl: url, label: { custom: {} } },
      { sourceUrl: url },
    ]);
  });

  it.each([
    ['"id": 1', "urls.1.id: is not a field of an entry. Send an id as customId"],
    ['"customId": 1, "custom_id": 2', "urls.1.custom_id: repeats customId"],
    ['"customId": 1.5', "urls.1.customId: must be a string"],
    ['"customId": 9007199254740993', "urls.1.customId: must be a string"],
    ['"customId": true', "urls.1.customId: must be a string or a whole number"],
    [`"customId": "${"x".repeat(513)}"`, "urls.1.customId: must have at most 512 characters"],
    ['"customId": "a\\u0000"', "urls.1.customId: must not hold a NUL"],
    ['"metadata": []', "urls.1.metadata: must be an object"],
    ['"metadata": {"a": [{"\\ud800": 1}]}', "urls.1.metadata: must not hold a NUL or a lone surrogate"],
    ['"metadata": {"row": 9007199254740993}', "urls.1.metadata: holds a number too large"],
    [`"metadata": {"a": "${"é".repeat(8_192)}"}`, "urls.1.metadata: must have at most 16384 bytes"],
    [`"metadata": {"a": ${"[".repeat(99)}${"]".repeat(99)}}`, "urls.1 is nested deeper than 64 levels"],
    ['"customId": 007', "urls.1 is not valid JSON"],
    ['"metadata": {', "The body is not valid JSON"],
  ])("refuses the request with the cause (case %#)", async (fields, cause) => {
    const { status, error, targets } = await submit(route, `["${url}", {"url": "${url}", ${fields}}]`);
    expect([status, error, targets]).toEqual([400, expect.stringContaining(cause), undefined]);
  });

  it("repeats another only under the same id, and a warning says if metadata is lost by it", async () => {
    const warningFor = async (...labels: object[]) =>
      (
        await submit(
          route,
          labels.map((label) => ({ url, ...label })),
        )
      ).body.warning;
    expect(await warningFor({ customId: 1 }, { customId: 2 }, { metadata: { a: 1 } }, {})).toBeUndefined();
    expect(await warningFor({ customId: 1 }, { customId: 1 })).toMatch(/repeats 1 of its entries\.$/);
    expect(await warningFor({ customId: 1 }, { customId: 1, metadata: { a: 1 } })).toMatch(/1 of those had other/);
  });
});

describe("entries of urls", () => {
  it("that have no valid URL are listed as invalid", async () => {
    const { body } = await submit("/v2/batch/scrape", [url, { url: "ftp://a.test", customId: 1 }, { link: url }]);
    expect(body.invalidURLs).toEqual(["ftp://a.test", `{"link":"${url}"}`]);
  });

  it("may together have more keys than the rest of a body", async () => {
    const urls = Array.from({ length: LIMITS.jsonKeys / 2 + 1 }, (_, customId) => ({ url, customId }));
    expect((await submit("/v2/batch/scrape", urls)).targets?.at(-1)?.label).toEqual({ customId: urls.length - 1 });
  });

  it("are each held to the limits of a body", async () => {
    const { error } = await submit("/v2/batch/scrape", `[{${'"k":0,'.repeat(LIMITS.jsonKeys)}"k":0}]`);
    expect(error).toBe("urls.0 holds more than 20000 keys.");
  });

  it("are refused by an extract job, which could not give their ids back", async () => {
    const { send } = createHarness({ LONGLINE_LLM_PROVIDER: "openai", LONGLINE_LLM_API_KEY: "key" });
    const { status, body } = await send("POST", "/v2/extract", { urls: [url, { url, customId: 1 }], prompt: "Why" });
    expect([status, body.error]).toEqual([400, expect.stringContaining("urls.1: must be a string; only a batch")]);
  });
});
