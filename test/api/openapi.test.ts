import { Validator } from "@seriousme/openapi-schema-validator";
import { afterAll, describe, expect, it } from "vitest";
import { startReceiver } from "../support/receiver.ts";
import { page, startSite } from "../support/site.ts";
import { describedCluster } from "./described-cluster.ts";

const { cluster, api, keyless, document, text, operations, named, bodyOf, faultsOf, expectDescribed, succeed } =
  await describedCluster();

const receiver = await startReceiver();
afterAll(receiver.close);
const site = await startSite({ "/": page("Home", ["/a"]), "/a": page("A") });

const schema = { type: "object", properties: { title: { type: "string" } } };
const monitorOf = (...targets) => ({ name: "A watch", schedule: { cron: "7 7 29 2 *" }, targets });

describe("/openapi.json", () => {
  it("is valid OpenAPI 3.1 whose references resolve, in under 1.1 kB for each operation", async () => {
    const validator = new Validator();
    expect(await validator.validate(JSON.parse(text))).toEqual({ valid: true });
    expect(validator.version).toBe("3.1");
    expect(validator.resolveRefs()).toHaveProperty("paths");
    expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(operations.length);
    expect(text.length / operations.length).toBeLessThan(1_100);
  });

  it("has every built route of the API, and none that answers 501", () => {
    const built = cluster.routes.filter(({ method, path }) => method !== "ALL" && !/^\/($|console|docs)/.test(path));
    const names = built.map(({ method, path }) => `${method} ${path.replace(/:(\w+)/g, "{$1}")}`);
    expect(operations.map(({ name }) => name).sort()).toEqual(names.sort());
  });

  it("gives every route a summary and a success", () => {
    const bare = operations.filter(({ summary, responses }) => !summary || !(responses[200] ?? responses[201]));
    expect(bare.map(({ name }) => name)).toEqual([]);
  });

  it("offers no option or format that is refused", () => {
    const offered = JSON.stringify(document.components.schemas);
    for (const name of ["agent", "redactPII", "checkPromptInjection", "lockdown", "alexandria", "branding", "audio"]) {
      expect(offered).not.toContain(`"${name}"`);
    }
  });

  it("says which routes need a key, and in which envelope they refuse", async () => {
    for (const operation of operations) {
      const answer = await keyless.request(operation.method, operation.path.replace(/\{\w+\}/g, "x"));
      expect(answer.status === 401, operation.name).toBe(operation.security === undefined);
      expectDescribed(operation, answer);
    }
  });
});

describe("requests", () => {
  const url = site.url();
  const attributes = { type: "attributes", selectors: [{ selector: "a", attribute: "href" }] };

  it.each([
    ["POST /v2/scrape", { url, formats: ["html", "rawHtml", "plainText", { type: "links" }, "images", attributes] }],
    [
      "POST /v1/scrape",
      { url, parsers: ["pdf"], chunkStrategy: { type: "topic" }, query: "home", headers: { a: "b" } },
    ],
    ["POST /v2/crawl", { url, webhook: receiver.url(), scrapeOptions: { parsers: [{ type: "pdf", maxPages: 1 }] } }],
    ["POST /v2/batch/scrape", { urls: [url], webhook: { url: receiver.url(), events: ["page"], metadata: { a: 1 } } }],
    ["POST /v1/read", { urls: [url], formats: ["html"], webhook: { url: receiver.url(), events: ["job.page"] } }],
    ["POST /v2/scrape", { url, location: { country: "DE" }, formats: ["summary", "changeTracking"] }],
    ["POST /v1/scrape", { url, formats: ["json"], jsonOptions: { schema: JSON.stringify(schema) } }],
    ["POST /v2/search", { query: "a", sources: ["web", { type: "news" }], categories: ["pdf", { type: "gov" }] }],
    ["POST /v2/extract", { urls: [url], schema, webhook: { url: receiver.url(), events: ["completed"] } }],
    [
      "POST /v2/monitor",
      {
        ...monitorOf({ type: "crawl", url, crawlOptions: { limit: 2 }, scrapeOptions: { formats: ["markdown"] } }),
        webhook: { url: receiver.url(), events: ["monitor.page"] },
      },
    ],
  ])("that fit the schema of %s are accepted with no warning", async (name, body) => {
    expect((await succeed(named(name), { body })).warning ?? "").not.toMatch(/ignored/);
  });

  it.each([
    ["POST /v2/scrape", {}],
    ["POST /v2/scrape", { url, formats: ["pdf"] }],
    ["POST /v2/scrape", { url, formats: ["attributes"] }],
    ["POST /v2/scrape", { url, actions: [{ type: "dance" }] }],
    ["POST /v2/crawl", { url, scrapeOptions: { timeout: 0 } }],
    ["POST /v2/crawl", { url, webhook: { url: receiver.url(), events: ["job.page"] } }],
    ["POST /v2/batch/scrape", { urls: [] }],
    ["POST /v1/read", { url, maxDepth: 11 }],
    ["POST /v1/read", { url, extract: { schema: 1 } }],
    ["POST /v2/scrape", { url, formats: ["question"] }],
    ["POST /v2/scrape", { url, formats: [{ type: "json", schema: [] }] }],
    ["POST /v2/scrape", { url, formats: [{ type: "changeTracking", modes: ["words"] }] }],
    ["POST /v2/search", { query: "a", sources: ["videos"] }],
    ["POST /v2/extract", { urls: [url], schema, webhook: { url: receiver.url(), events: ["page"] } }],
    ["POST /v2/monitor", monitorOf()],
    ["POST /v2/monitor", monitorOf({ type: "scrape", urls: [url], scrapeOptions: { formats: ["pdf"] } })],
    [
      "POST /v2/monitor",
      { ...monitorOf({ type: "scrape", urls: [url] }), webhook: { url: receiver.url(), events: ["started"] } },
    ],
    ["POST /admin/teams", { name: "a", colour: "red" }],
  ])("that break the schema of %s get a 400 (%#)", async (name, body) => {
    const operation = named(name);
    expect(faultsOf(bodyOf(operation).schema, body)).not.toEqual([]);
    const answer = await api.post(operation.path, body);
    expect(answer.status).toBe(400);
    expectDescribed(operation, answer);
  });
});

describe("/docs", () => {
  it("needs no key, and may load nothing from elsewhere", async () => {
    const { text: html, headers } = await keyless.get("/docs");
    expect(headers.get("content-security-policy")).toMatch(/^default-src 'none'; script-src 'self';/);
    const files = [...html.matchAll(/(?:src|href)="(?!data:)([^"]+)"/g)].map(([, path]) => path);
    expect(files).toHaveLength(4);
    for (const path of files) {
      expect(path).toMatch(/^\/\w/);
      expect((await keyless.get(path)).status, path).toBe(200);
    }
  });

  it.each(["package.json", "..%2F..%2Fpackage.json", "constructor"])("does not serve %s", async (name) => {
    expect((await keyless.get(`/docs/${name}`)).status).toBe(404);
  });
});
