import { Validator } from "@seriousme/openapi-schema-validator";
import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { afterAll, describe, expect, it } from "vitest";
import { createApi } from "../support/api.ts";
import { startReceiver } from "../support/receiver.ts";
import { anyPage, gate, page, refusingUrl, startSite } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { LOOPBACK_RECEIVERS, settledLog } from "../webhooks/support.ts";

const cluster = await sharedCluster({ LONGLINE_API_KEY: "operator", ...LOOPBACK_RECEIVERS });
const { api } = cluster;
const keyless = createApi(cluster.url);
const { body: document, text } = await keyless.get("/openapi.json");

const operations = Object.entries(document.paths).flatMap(([path, item]) =>
  Object.entries(item).map(([verb, operation]) => {
    const method = verb.toUpperCase();
    return { ...operation, method, path, name: `${method} ${path}` };
  }),
);
const named = (name) => operations.find((operation) => operation.name === name);
const bodyOf = (operation) => operation.requestBody?.content["application/json"];

const ajv = addFormats(new Ajv2020({ strict: false, allErrors: true }));
ajv.addSchema({ components: document.components }, "api");
function faultsOf(schema, value) {
  const validate = ajv.compile(JSON.parse(JSON.stringify(schema).replaceAll('"#/components', '"api#/components')));
  return validate(value) ? [] : validate.errors.map(({ instancePath, message }) => `${instancePath} ${message}`);
}

/** Holds an answer against what the document promises for its status. */
function expectDescribed({ name, responses }, answer) {
  const response = responses[answer.status] ?? document.components.responses[responses.default.$ref.split("/").pop()];
  const type = answer.headers.get("content-type").split(";")[0];
  expect(Object.keys(response.content), name).toContain(type);
  if (type === "application/json") expect(faultsOf(response.content[type].schema, answer.body), name).toEqual([]);
}

async function succeed(operation, { id = "", body = undefined, query = "" } = {}) {
  if (body) expect(faultsOf(bodyOf(operation).schema, body), operation.name).toEqual([]);
  const answer = await api.request(operation.method, operation.path.replace("{id}", id) + query, body);
  expect(Object.keys(operation.responses), `${operation.name}: ${answer.text}`).toContain(String(answer.status));
  expect(answer.body.success, `${operation.name}: ${answer.text}`).not.toBe(false);
  expectDescribed(operation, answer);
  return answer.body;
}

const receiver = await startReceiver();
afterAll(receiver.close);
const site = await startSite({ "/": page("Home", ["/a"]), "/a": page("A") });

describe("/openapi.json", () => {
  it("is valid OpenAPI 3.1 whose references resolve, in under 100 kB", async () => {
    const validator = new Validator();
    expect(await validator.validate(JSON.parse(text))).toEqual({ valid: true });
    expect(validator.version).toBe("3.1");
    expect(validator.resolveRefs()).toHaveProperty("paths");
    expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(operations.length);
    expect(text.length).toBeLessThan(100_000);
  });

  it("has every built route of the API, and none that answers 501", () => {
    const built = cluster.routes.filter(({ method, path }) => method !== "ANY" && !/^\/($|console|docs)/.test(path));
    const names = built.map(({ method, path }) => `${method} ${path.replace(/:(\w+)/g, "{$1}")}`);
    expect(operations.map(({ name }) => name).sort()).toEqual(names.sort());
  });

  it("gives every route a summary and a success, from apps/gateway/src/openapi/*-operations.ts", () => {
    const bare = operations.filter(({ summary, responses }) => !summary || !(responses[200] ?? responses[201]));
    expect(bare.map(({ name }) => name)).toEqual([]);
  });

  it("offers no option or format that is refused", () => {
    const offered = JSON.stringify(document.components.schemas);
    for (const name of ["jsonOptions", "extract", "prompt", "redactPII", "changeTracking", "json", "summary"]) {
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
    ["POST /admin/teams", { name: "a", colour: "red" }],
  ])("that break the schema of %s get a 400 (%#)", async (name, body) => {
    const operation = named(name);
    expect(faultsOf(bodyOf(operation).schema, body)).not.toEqual([]);
    const answer = await api.post(operation.path, body);
    expect(answer.status).toBe(400);
    expectDescribed(operation, answer);
  });
});

describe("answers", () => {
  const exampleOf = (operation) => {
    const example = bodyOf(operation)?.example;
    if (!example) return undefined;
    const local = operation.path === "/v1/webhooks" ? receiver.url() : site.url();
    return JSON.parse(JSON.stringify(example).replace(/https:\/\/example\.com[^"]*/g, local));
  };
  const create = async (name) => (await succeed(named(name), { body: exampleOf(named(name)) })).data.id;
  const isUpload = (operation) => operation.requestBody && !bodyOf(operation);

  it("of every route match their schemas, given the document's own examples", async () => {
    const held = gate();
    const slow = await startSite(held.hold(anyPage));
    const ended = await api.startBatch([site.url(), await refusingUrl()], { webhook: receiver.url() });
    await ended.result();
    const ids = {
      deliveries: (await settledLog(api, ended.id, 4))[0].id,
      webhooks: await create("POST /v1/webhooks"),
      keys: await create("POST /admin/keys"),
      teams: await create("POST /admin/teams"),
    };
    const { scrapeId } = (await api.scrape(site.url())).metadata;
    await api.startCrawl(slow.url());

    async function idFor({ method, path }) {
      const owner = path.split("/")[2];
      if (owner in ids) return ids[owner];
      if (owner === "scrape") return scrapeId;
      return method === "DELETE" && path.endsWith("{id}") ? (await api.startBatch([slow.url()])).id : ended.id;
    }

    // The event stream never ends, a file needs a browser, and the team has been created above.
    const others = ["GET /v1/events", "GET /assets/{file}", "POST /admin/teams"];
    const tried = operations.filter((operation) => !others.includes(operation.name) && !isUpload(operation));
    const turnOf = ({ method, path }) => (path.endsWith("/retry") ? 2 : Number(method === "DELETE"));
    for (const operation of tried.toSorted((a, b) => turnOf(a) - turnOf(b))) {
      const query = operation.path === "/admin/cache/check" ? `?url=${site.url()}` : "";
      await succeed(operation, { id: await idFor(operation), body: exampleOf(operation), query });
    }
    held.release();
  });

  it("to uploads match their schemas", async () => {
    const form = new FormData();
    form.set("file", new Blob(["# Notes\n\nSome text."]), "notes.md");
    form.set("options", JSON.stringify({ formats: ["markdown"] }));
    const held = gate();
    const { id } = await api.startBatch([(await startSite(held.hold(anyPage))).url()]);

    for (const operation of operations.filter(isUpload)) {
      const body = "text/plain" in operation.requestBody.content ? site.url() : form;
      const init = { method: "POST", headers: { "x-api-key": "operator" }, body };
      const response = await fetch(cluster.url + operation.path.replace("{id}", id), init);
      expect(response.status, operation.name).toBe(200);
      expectDescribed(operation, { status: 200, headers: response.headers, body: await response.json() });
    }
    held.release();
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
