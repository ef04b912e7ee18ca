import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { afterAll, expect } from "vitest";
import { createApi } from "../support/api.ts";
import { startModelServer } from "../support/models.ts";
import { startSearxng } from "../support/searxng.ts";
import { sharedCluster } from "../support/suite.ts";
import { LOOPBACK_RECEIVERS } from "../webhooks/support.ts";

const JUDGMENT = {
  ...{ meaningful: true, confidence: "high", reason: "The title changed." },
  meaningfulChanges: [{ type: "changed", before: "Version 1", after: "Version 2", reason: "It is the title." }],
};
function reply({ task, data }) {
  if (data.includes("Refused")) return { refusal: "No." };
  if (task === "extract" || task === "merge") return { json: { title: /^# (.+)$/m.exec(data)?.[1] ?? "Merged" } };
  if (task === "highlights") return { json: [/This is the page called [^.]+\./.exec(data)[0]] };
  if (task === "plan") return { json: { includePaths: ["^/a"], limit: 2, sitemap: "skip" } };
  if (task === "answer") return "It is at home [1].";
  return task === "judge" ? { json: JUDGMENT } : "Some words.";
}

/** A cluster that can serve every route, its OpenAPI document, and ways to hold one against the other. */
export async function describedCluster() {
  const [model, searxng] = [await startModelServer({ reply }), await startSearxng()];
  afterAll(() => Promise.all([model.close(), searxng.close()]));

  const cluster = await sharedCluster({
    ...{ LONGLINE_API_KEY: "operator", LONGLINE_SEARXNG_URL: searxng.url },
    ...LOOPBACK_RECEIVERS,
    ...model.env(),
  });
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

  async function succeed(operation, { id = "", checkId = "", body = undefined, query = "" } = {}) {
    if (body) expect(faultsOf(bodyOf(operation).schema, body), operation.name).toEqual([]);
    const path = operation.path.replace(/\{(id|name)\}/, id).replace("{checkId}", checkId);
    const answer = await api.request(operation.method, path + query, body);
    expect(Object.keys(operation.responses), `${operation.name}: ${answer.text}`).toContain(String(answer.status));
    expect(answer.body.success, `${operation.name}: ${answer.text}`).not.toBe(false);
    expectDescribed(operation, answer);
    return answer.body;
  }

  return {
    cluster,
    api,
    keyless,
    searxng,
    document,
    text,
    operations,
    named,
    bodyOf,
    faultsOf,
    expectDescribed,
    succeed,
  };
}
