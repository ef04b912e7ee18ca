import { describe, expect, it } from "vitest";
import { failureOf, inTurn, longPage, PAGE, PRICE, SMALL, useModels } from "../../test/harness.ts";

const { server, model } = await useModels();
const JOBS = {
  type: "object",
  properties: { company: { type: "string" }, jobs: { type: "array", items: { type: "string" }, minItems: 1 } },
  required: ["company", "jobs"],
};
const jobsIn = (text) => text.match(/Job \d+/g) ?? [];
const findJobs = ({ data }) => ({
  json: { company: jobsIn(data).includes("Job 7") ? "Acme" : null, jobs: jobsIn(data) },
});
const ALL_JOBS = { company: "Acme", jobs: jobsIn(longPage().text) };

describe("extractJson", () => {
  it.each([
    '```json\n{"price": 25}\n```',
    'Here it is [1]:\n```\n{"price": 25}\n```\nAnything else?',
    '<think>Perhaps {"price": 1, "note": "or else"}</think>\n{"price": 25}',
    'Perhaps {"price": 1, "note": "or else"}\n</think>\n{"price": 25}',
    '{"price": 25, "note": null}',
    '{"price": 25, "__proto__": {"isAdmin": true}}',
  ])("reads %j", async (text) => {
    server.reply(text);
    const made = await model().extractJson(PAGE, { schema: PRICE });
    expect(JSON.stringify(made)).toBe('{"value":{"price":25},"warnings":[]}');
    expect(made.value.isAdmin).toBeUndefined();
    expect(server.requests).toHaveLength(1);
  });

  it("leaves fences, tags and brackets inside strings alone, and takes out NUL", async () => {
    server.reply(`Sure: ${JSON.stringify({ price: 1, note: '```a``` <think>}</think> "]\0' })}`);
    expect((await model().extractJson(PAGE, { schema: PRICE })).value.note).toBe('```a``` <think>}</think> "]');
  });

  it.each(['{"items": [{"price": 25}, {"pri', '{items: [{"price": 25}]}', "42"])(
    "takes no piece of %j",
    async (text) => {
      server.reply(text);
      expect((await failureOf(model().extractJson(PAGE, { prompt: "Prices" }))).code).toBe("llm_invalid_output");
    },
  );

  it("tries once more with the errors, as data", async () => {
    server.reply(inTurn({ json: { price: "25" } }, { json: { price: 25 } }));
    expect((await model().extractJson(PAGE, { schema: PRICE })).value).toEqual({ price: 25 });
    expect(server.requests[1].blocks.slice(1)).toEqual(['{"price":"25"}', "/price must be number"]);
  });

  it("lists the errors of a second misfit", async () => {
    server.reply({ json: { note: 1 } });
    const error = await failureOf(model().extractJson(PAGE, { schema: PRICE }));
    expect(error).toMatchObject({
      code: "llm_invalid_output",
      message: expect.stringMatching(/'price'.*\/note must be string/),
    });
    expect(server.requests).toHaveLength(2);
  });

  it("requires nothing of one page among several", async () => {
    server.reply(inTurn({ json: {} }, { json: null }));
    expect((await model().extractJson(PAGE, { schema: PRICE, isPartial: true })).value).toEqual({});
    expect((await model().extractJson(PAGE, { schema: PRICE, isPartial: true })).value).toBeNull();
    expect(JSON.stringify(server.requests[0].body)).not.toContain("required");
  });

  it("splits a long page at headings, requires nothing of a part, and merges", async () => {
    server.reply(findJobs);
    expect(await model(SMALL).extractJson(longPage(), { schema: JOBS })).toEqual({ value: ALL_JOBS, warnings: [] });
    const parts = server.requests.map(({ data }) => data.replace(/^URL: .*\n\n/, ""));
    expect(parts.length).toBeGreaterThan(2);
    expect(parts.join("")).toBe(longPage().text);
    expect(parts.filter((part) => !part.startsWith("## Job"))).toEqual([]);
    expect(server.requests[0].system).not.toContain('"required"');
  });

  it("checks the merged parts against the whole schema", async () => {
    server.reply(({ data }) => ({ json: { jobs: jobsIn(data) } }));
    expect((await failureOf(model(SMALL).extractJson(longPage(), { schema: JOBS }))).message).toContain("'company'");
  });

  it("reads twenty parts at most, and reports the cut", async () => {
    server.reply(findJobs);
    const { warnings } = await model(SMALL).extractJson(longPage(200), { schema: JOBS });
    expect(server.requests).toHaveLength(20);
    expect(warnings).toEqual([expect.stringMatching(/only the first \d+ of \d+ characters/)]);
  });

  it("stops at maxChars, between characters, and says so", async () => {
    server.reply({ json: {} });
    const { warnings } = await model().extractJson({ url: PAGE.url, text: "ab😀cd", maxChars: 3 }, { prompt: "All" });
    expect(server.requests[0].data).toMatch(/\nab$/);
    expect(warnings).toEqual([expect.stringContaining("first 2 of 6 characters")]);
  });

  it("counts a Han character as more than a token", async () => {
    server.reply({ json: {} });
    await model(SMALL).extractJson({ url: PAGE.url, text: "这是一个句子。".repeat(400) }, { prompt: "All" });
    expect(Math.max(...server.requests.map(({ data }) => data.length))).toBeLessThan(1_000);
  });

  it.each([
    ["openai", { truncated: '{"jobs": ["Job 1"' }],
    ["openai", { status: 400, code: "context_length_exceeded" }],
    ["anthropic", { status: 400, message: "prompt is too long: 210000 tokens > 200000 maximum" }],
    ["openai-compatible", { status: 400, message: "the request exceeds the available context size" }],
    ["openai", { status: 429, message: "Request too large for gpt-4.1 on tokens per min (TPM)" }],
    ["azure", { status: 413, raw: "<html>Too large</html>" }],
  ])("halves the text when %s answers %j, a few times at most", async (provider, reply) => {
    server.reply((request) => (jobsIn(request.data).length > 4 ? reply : findJobs(request)));
    expect(await model({ provider }).extractJson(longPage(), { schema: JOBS })).toEqual({
      value: ALL_JOBS,
      warnings: [],
    });

    server.reset();
    server.reply(reply);
    const error = await failureOf(model({ provider }).extractJson(longPage(), { schema: JOBS }));
    expect([error.code, server.requests.length]).toEqual(reply.truncated ? ["llm_truncated", 4] : ["llm_rejected", 6]);
  });

  it("names a prompt that fills the window", async () => {
    expect((await failureOf(model(SMALL).extractJson(PAGE, { prompt: "word ".repeat(2_000) }))).message).toContain(
      "no room",
    );
  });
});

describe("mergeJson", () => {
  const parts = (...values) => values.map((value, at) => ({ url: "abc"[at], value }));

  it("joins without the model, and knows where each value came from", async () => {
    const given = parts(
      { company: { name: "Acme", city: null }, jobs: [{ id: 1, pay: 2 }] },
      { company: { name: "Acme Ltd", city: "Oslo" }, jobs: [{ pay: 2, id: 1, note: null }, { id: 2 }] },
      null,
    );
    expect(await model().mergeJson(given, { schema: { type: "object" } })).toEqual({
      value: {
        data: { company: { name: "Acme", city: "Oslo" }, jobs: [{ id: 1, pay: 2 }, { id: 2 }] },
        sources: { "company.name": ["a"], "company.city": ["b"], "jobs[0]": ["a", "b"], "jobs[1]": ["b"] },
      },
      warnings: ["The pages disagree on company.name. The first value was kept."],
    });
    expect(server.requests).toHaveLength(0);
  });

  it("fills what no page gave with null or an empty list, where the schema allows", async () => {
    const schema = { properties: { a: { type: ["string", "null"] }, b: { type: "array" } }, required: ["a", "b"] };
    expect((await model().mergeJson(parts({}, {}), { schema })).value).toEqual({
      data: { a: null, b: [] },
      sources: {},
    });
  });

  it("asks for one repair of what does not fit, and for none when nothing was found", async () => {
    const schema = { type: "array", maxItems: 2 };
    server.reply({ json: ["z", "x"] });
    const { value } = await model().mergeJson(parts(["x", "y"], ["z"]), { schema });
    expect(value).toEqual({ data: ["z", "x"], sources: { "[0]": ["b"], "[1]": ["a"] } });
    expect((await failureOf(model().mergeJson(parts(["x"]), { schema: { maxItems: 0 } }))).code).toBe(
      "llm_invalid_output",
    );
    expect((await failureOf(model().mergeJson(parts({}), { schema: PRICE }))).code).toBe("llm_invalid_output");
    expect(server.requests).toHaveLength(2);
  });

  it("asks the model when there is no schema and pages disagree, and keeps the first values if it fails", async () => {
    server.reply(inTurn({ json: { names: ["x", "y"] } }, { status: 401 }));
    const merge = () => model().mergeJson(parts({ name: "x" }, { name: "y" }), { prompt: "Names" });
    expect((await merge()).value).toEqual({
      data: { names: ["x", "y"] },
      sources: { "names[0]": ["a"], "names[1]": ["b"] },
    });
    expect(await merge()).toMatchObject({ value: { data: { name: "x" } }, warnings: { length: 2 } });
  });

  it("is not harmed by keys of Object's prototype", async () => {
    const { value } = await model().mergeJson(parts({}, JSON.parse('{"__proto__":{"x":1},"constructor":"c"}')), {
      prompt: "All",
    });
    expect(JSON.stringify(value)).toBe('{"data":{"constructor":"c"},"sources":{"constructor":["b"]}}');
    expect({}.x).toBeUndefined();
  });
});

it("keeps the valid fields of a crawl's plan, and names the others", async () => {
  const json = {
    includePaths: ["^/blog/", "(", ""],
    excludePaths: "/tag/",
    limit: -1,
    sitemap: "skip",
    webhook: "x",
    allowSubdomains: null,
  };
  server.reply({ json });
  expect(await model().planCrawl(PAGE.url, "The blog", ["https://shop.test/blog/1"])).toEqual({
    value: { includePaths: ["^/blog/"], excludePaths: ["/tag/"], sitemap: "skip" },
    warnings: [expect.stringContaining('limit, webhook, the pattern "(" in includePaths')],
  });
  expect(server.requests[0].data).toContain("/blog/1");
});

describe("judgeChange", () => {
  const noise = { meaningful: false, confidence: "high", reason: "Noise." };

  it("holds the model to the shape of a judgment", async () => {
    server.reply(inTurn({ json: { meaningful: "no" } }, { json: { ...noise, extra: 1 } }));
    expect((await model().judgeChange(PAGE, "Prices")).value).toEqual({ ...noise, meaningfulChanges: [] });
  });

  it("finds a change that matters at the end of a long diff", async () => {
    const change = { type: "added", after: "Job 12", reason: "New." };
    const news = { meaningful: true, confidence: "low", reason: "A job.", meaningfulChanges: [change] };
    server.reply(({ data }) => ({ json: data.includes("Job 12") ? news : noise }));
    const { value } = await model({ contextTokens: 3_000 }).judgeChange(longPage(), "Jobs");
    expect(value).toEqual({ ...news, meaningfulChanges: [{ ...change, before: null }] });
    expect(server.requests.length).toBeGreaterThan(1);
  });
});
