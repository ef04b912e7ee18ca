import { STATUS_CODES } from "node:http";
import manifest from "../../../../package.json" with { type: "json" };
import type { Route } from "../http/api.ts";
import { ANSWER_SCHEMAS } from "./answers.ts";
import { DATA_OPERATIONS } from "./data-operations.ts";
import { FIRECRAWL_OPERATIONS } from "./firecrawl-operations.ts";
import { object, ref, type Schema, string, uuid } from "./json-schema.ts";
import type { Operation } from "./operation.ts";
import { OPERATOR_OPERATIONS } from "./operator-operations.ts";
import { READER_OPERATIONS } from "./reader-operations.ts";
import { createRequestSchemas } from "./requests.ts";

const FIRECRAWL = { ...FIRECRAWL_OPERATIONS, ...DATA_OPERATIONS };
const CATALOGUE = { ...FIRECRAWL, ...READER_OPERATIONS, ...OPERATOR_OPERATIONS };

/** Pages for people, and what only those pages call. */
const UNLISTED_PATH = /^\/((console|docs)(\/|$)|$)/;

const DESCRIPTION = `Turns URLs into Markdown. Firecrawl's API is under \`/v2\` and \`/v1\`, and Reader's under \`/v1\`.

Outside \`/admin\`, \`null\` and \`""\` count as absent, snake_case is read as camelCase, and an unknown option is named in \`warning\`.
Durations are milliseconds, except \`delay\`. A request that fits its schema can still get a 400, for a bad selector or for options that contradict each other.
One that needs a model or a search provider gets a 501 if the server has none.`;

const json = (schema: Schema, example?: object) => ({ "application/json": { schema, example } });
const capital = (word: string) => word.charAt(0).toUpperCase() + word.slice(1);
const idOf = ({ method, path }: Route) =>
  method.toLowerCase() + path.replaceAll(":", "by/").split(/\W/).map(capital).join("");

const COMPONENTS = {
  securitySchemes: {
    bearer: { type: "http", scheme: "bearer" },
    apiKey: { type: "apiKey", in: "header", name: "x-api-key" },
  },
  parameters: {
    id: { name: "id", in: "path", required: true, schema: uuid },
    idempotencyKey: {
      name: "x-idempotency-key",
      in: "header",
      description: "A repeat with the same key and body gets the first answer. Another body is a 409.",
      schema: string,
    },
    modelKey: {
      name: "x-llm-api-key",
      in: "header",
      description: "Your own key for the model. `llmApiKey` is refused in `options`, as proxies log a URL's query.",
      schema: string,
    },
  },
  responses: {
    Error: { description: "An error in Firecrawl's envelope", content: json(ref("Error")) },
    ReaderError: { description: "An error in Reader's envelope", content: json(ref("ReaderError")) },
  },
};

const parameter = (name: keyof typeof COMPONENTS.parameters) => ({ $ref: `#/components/parameters/${name}` });

function entryOf({ method, path }: Route): Partial<Operation> & { tag?: string } {
  const [exact, shared] = [`${method} ${path}`, `${method} ${path.replace(/^\/v\d/, "/v*")}`];
  for (const [tag, operations] of Object.entries(CATALOGUE)) {
    const operation = operations[exact] ?? operations[shared];
    if (!operation) continue;
    // Firecrawl's older version repeats the newer one, so it is kept out of the way.
    const isOlder = tag in FIRECRAWL && path.startsWith("/v1/");
    return { ...operation, tag: isOlder ? "Firecrawl v1" : tag };
  }
  return {};
}

function responsesOf(answers: Operation["answers"]) {
  const responses = Object.entries(answers).map(([status, answer]) => {
    const content = typeof answer === "string" ? { [answer]: {} } : json(answer);
    return [status, { description: STATUS_CODES[status], content }] as const;
  });
  return Object.fromEntries(responses);
}

/** Describes the routes that are built. Those that answer 501 take any method, and are left out. */
export function describeApi(routes: Route[], isReaders: (path: string) => boolean) {
  const requests = createRequestSchemas();

  function requestBodyOf(
    route: Route,
    { upload, example, bodyName = `${capital(idOf(route))}Body` }: Partial<Operation>,
  ) {
    if (route.body) return { required: true, content: json(requests.body(bodyName, route.body), example) };
    if (!upload) return undefined;
    if (upload === "text") return { required: true, content: { "text/plain": { schema: string } } };
    const schema = object({ file: { type: "string", format: "binary" } }, { options: requests.body(bodyName, upload) });
    return { required: true, content: { "multipart/form-data": { schema } } };
  }

  function describe(route: Route) {
    const entry = entryOf(route);
    const query = route.query ?? entry.query;
    const parameters = [
      ...[...route.path.matchAll(/:(\w+)/g)].map(([, name]) =>
        name === "id" ? parameter(name) : { name, in: "path", required: true, schema: string },
      ),
      ...(query ? requests.query(query) : []),
      ...(entry.takesIdempotencyKey ? [parameter("idempotencyKey")] : []),
      ...(entry.takesModelKeyHeader ? [parameter("modelKey")] : []),
    ];
    return {
      operationId: idOf(route) + (entry.idSuffix ?? ""),
      tags: entry.tag && [entry.tag],
      summary: entry.summary,
      description:
        [route.needsAdmin && "Needs an admin key.", entry.description].filter(Boolean).join(" ") || undefined,
      security: route.needsKey === false ? [] : undefined,
      parameters: parameters.length > 0 ? parameters : undefined,
      requestBody: requestBodyOf(route, entry),
      responses: {
        ...responsesOf(entry.answers ?? {}),
        default: { $ref: `#/components/responses/${isReaders(route.path) ? "ReaderError" : "Error"}` },
      },
    };
  }

  const listed = routes
    .filter(({ method, path }) => method !== "ANY" && !UNLISTED_PATH.test(path))
    // Probes and files are not what a reader comes for.
    .sort((a, b) => Number(a.needsKey === false) - Number(b.needsKey === false));
  const paths = [...Map.groupBy(listed, ({ path }) => path.replace(/:(\w+)/g, "{$1}"))].map(([path, siblings]) => [
    path,
    Object.fromEntries(siblings.map((route) => [route.method.toLowerCase(), describe(route)])),
  ]);
  return {
    openapi: "3.1.0",
    info: { title: "Longline", version: manifest.version, description: DESCRIPTION },
    servers: [{ url: "/" }],
    security: [{ bearer: [] }, { apiKey: [] }],
    tags: [...Object.keys(CATALOGUE), "Firecrawl v1"].map((name) => ({ name })),
    paths: Object.fromEntries(paths),
    components: { ...COMPONENTS, schemas: { ...requests.components, ...ANSWER_SCHEMAS } },
  };
}
