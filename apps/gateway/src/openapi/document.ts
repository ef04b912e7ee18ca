import { STATUS_CODES } from "node:http";
import manifest from "../../../../package.json" with { type: "json" };
import { SECRET_KEY_HEADER } from "../destinations/upload-key.ts";
import { FIRECRAWL_ERROR } from "../firecrawl/answers.ts";
import { FIRECRAWL_TAGS, needsKey, type Operation, OTHER_TAGS, type Route, startsWork } from "../http/description.ts";
import { named, namedSchemasIn, object, type Schema, string, uuid } from "../http/json-schema.ts";
import { READER_ERROR } from "../reader/answers.ts";
import { isReaderPath } from "../reader/errors.ts";
import { createRequestSchemas } from "./requests.ts";

const V1_TAG = "Firecrawl v1";

type ListedRoute = Route & Operation;

const DESCRIPTION = `Turns URLs into Markdown. Firecrawl's API is under \`/v2\` and \`/v1\`, and Reader's under \`/v1\`.

Outside \`/admin\`, \`null\` and \`""\` count as absent, snake_case is read as camelCase, and an unknown option is named in \`warning\`.
Durations are milliseconds, except \`delay\`. A request that fits its schema can still get a 400, for a bad selector or for options that contradict each other.
One that needs a model or a search provider gets a 501 if the server has none.`;

const NO_WORK_NOW = "Postgres or Redis takes no work now. The error names the cause. See `Retry-After`.";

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
    destinationKey: {
      name: SECRET_KEY_HEADER,
      in: "header",
      description: "The `secretAccessKey` of the `destination` in `options`.",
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
    Error: { description: "An error in Firecrawl's envelope", content: json(FIRECRAWL_ERROR) },
    ReaderError: { description: "An error in Reader's envelope", content: json(READER_ERROR) },
    NoWork: { description: NO_WORK_NOW, content: json(FIRECRAWL_ERROR) },
    ReaderNoWork: { description: NO_WORK_NOW, content: json(READER_ERROR) },
  },
};

const parameter = (name: keyof typeof COMPONENTS.parameters) => ({ $ref: `#/components/parameters/${name}` });

/** Firecrawl's older version repeats the newer one, so it gets a section of its own at the end. */
const tagOf = ({ tag, path }: ListedRoute) =>
  path.startsWith("/v1/") && FIRECRAWL_TAGS.some((name) => name === tag) ? V1_TAG : tag;

/** Gives an answer that several routes have one name, that of the first, so that the document spells it out once. */
function createAnswerSharing(routes: ListedRoute[]): (answer: Schema) => Schema {
  const uses = routes.flatMap((route) =>
    Object.entries(route.answers).map(([status, answer]) => ({ name: capital(idOf(route)) + status, answer })),
  );
  const usesByText = Map.groupBy(uses, ({ answer }) => JSON.stringify(answer));
  return (answer) => {
    const [first, second] = usesByText.get(JSON.stringify(answer)) ?? [];
    return first && second && !answer.$ref ? named(first.name, answer) : answer;
  };
}

function responsesOf(answers: Operation["answers"], shared: (answer: Schema) => Schema) {
  const responses = Object.entries(answers).map(([status, answer]) => {
    const content = typeof answer === "string" ? { [answer]: {} } : json(shared(answer));
    return [status, { description: STATUS_CODES[status], content }] as const;
  });
  return Object.fromEntries(responses);
}

/** The OpenAPI document, made of the routes' own descriptions. */
export function describeApi(routes: Route[]) {
  const requests = createRequestSchemas();

  function requestBodyOf({ body, upload }: ListedRoute) {
    if (body) return { required: !body.isOptional, content: json(requests.body(body), body.example) };
    if (!upload) return undefined;
    if (upload === "text") return { required: true, content: { "text/plain": { schema: string } } };
    const schema = object({ file: { type: "string", format: "binary" } }, { options: requests.body(upload) });
    return { required: true, content: { "multipart/form-data": { schema } } };
  }

  function operationOf(route: ListedRoute) {
    const parameters = [
      ...[...route.path.matchAll(/:(\w+)/g)].map(([, name]) =>
        name === "id" ? parameter(name) : { name, in: "path", required: true, schema: string },
      ),
      ...(route.query ? requests.query(route.query) : []),
      ...(route.takesIdempotencyKey ? [parameter("idempotencyKey")] : []),
      ...(route.takesModelKeyHeader ? [parameter("modelKey"), parameter("destinationKey")] : []),
    ];
    const error = (name: string) => ({
      $ref: `#/components/responses/${isReaderPath(route.path) ? "Reader" : ""}${name}`,
    });
    return {
      operationId: idOf(route) + (route.idSuffix ?? ""),
      tags: [tagOf(route)],
      summary: route.summary,
      description:
        [route.access === "admin" && "Needs an admin key.", route.description].filter(Boolean).join(" ") || undefined,
      security: needsKey(route) ? undefined : [],
      parameters: parameters.length > 0 ? parameters : undefined,
      requestBody: requestBodyOf(route),
      responses: {
        ...responsesOf(route.answers, shared),
        ...(startsWork(route) && { 503: error("NoWork") }),
        default: error("Error"),
      },
    };
  }

  const listed = routes
    .filter((route) => "tag" in route)
    // Probes and files, which need no key, come last.
    .sort((a, b) => Number(needsKey(b)) - Number(needsKey(a)));
  const shared = createAnswerSharing(listed);
  const paths = [...Map.groupBy(listed, ({ path }) => path.replace(/:(\w+)/g, "{$1}"))].map(([path, siblings]) => [
    path,
    Object.fromEntries(siblings.map((route) => [route.method.toLowerCase(), operationOf(route)])),
  ]);
  return {
    openapi: "3.1.0",
    info: { title: "Longline", version: manifest.version, description: DESCRIPTION },
    servers: [{ url: "/" }],
    security: [{ bearer: [] }, { apiKey: [] }],
    tags: [...FIRECRAWL_TAGS, ...OTHER_TAGS, V1_TAG].map((name) => ({ name })),
    paths: Object.fromEntries(paths),
    components: { ...COMPONENTS, schemas: { ...requests.components, ...namedSchemasIn([COMPONENTS, paths]) } },
  };
}
