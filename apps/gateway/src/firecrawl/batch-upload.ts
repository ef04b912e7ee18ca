import { LonglineError } from "@longline/core";
import type { Columns } from "@longline/lists";
import { z } from "zod";
import type { Deps } from "../deps.ts";
import { withSecretKey } from "../destinations/upload-key.ts";
import { warningOf } from "../http/calls.ts";
import type { GatewayContext } from "../http/context.ts";
import { integer, listOf, named, object, string, success, uuid } from "../http/json-schema.ts";
import { urlFor } from "../http/public-url.ts";
import { createRoutes, describe, type Routes } from "../http/routing.ts";
import { invalidInput } from "../input/invalid-input.ts";
import { parseJson } from "../input/json-body.ts";
import { OwnModelFields } from "../input/model-fields.ts";
import { isObject, parseInput } from "../input/parse-input.ts";
import { type InvalidLine, ListQuery, readUploadedUrls } from "../input/url-upload.ts";
import { BatchOptions, toBatchRequest } from "./batch.ts";
import { presentError } from "./errors.ts";
import { refuseUnbuilt } from "./unbuilt-options.ts";
import type { Version } from "./versions.ts";

const INVALID_LINES_SHOWN = 100;
const KEY_HEADER = "x-llm-api-key";

const UploadQuery = z.object({ options: z.string().optional(), ...ListQuery.shape });

const UPLOADED_BATCH = named(
  "UploadedBatch",
  success(
    {
      ...{ id: uuid, url: string, accepted: integer, lastAcceptedLine: integer, invalid: integer },
      invalidLines: listOf(object({ line: integer, text: string, error: string })),
    },
    { columns: object({ url: string }, { id: string, metadata: listOf(string) }) },
  ),
);

export function batchUploadRoutes(deps: Deps, version: Version): Routes {
  const shared = {
    tag: "Batch",
    access: "uploadsUrls",
    query: UploadQuery,
    upload: "text",
    takesModelKeyHeader: true,
  } as const;
  const handler = (c: GatewayContext) => upload(c, deps, version);
  return createRoutes()
    .post(
      "/batch/scrape/urls",
      describe({
        ...shared,
        summary: "Start a batch from a list of URLs",
        description:
          "The body is text, CSV, TSV, JSON, JSON Lines or a sitemap. `options` is a batch's options as JSON.",
        answers: { 200: UPLOADED_BATCH },
      }),
      handler,
    )
    .post(
      "/batch/scrape/:id/urls",
      describe({
        ...shared,
        summary: "Add a list of URLs to a batch",
        answers: { 200: UPLOADED_BATCH },
      }),
      handler,
    );
}

/** Recognises these two routes for the body's deadline, which is set before Hono sees the request. */
export const isUrlUpload = ({ method, url = "" }: { method?: string | undefined; url?: string | undefined }) =>
  method === "POST" && /^\/v\d+\/batch\/scrape\/([^/?]+\/)?urls\/?(\?|$)/.test(url);

function readOptions(c: GatewayContext, options: string, warnings: string[]) {
  const { value } = parseJson(Buffer.from(options), "The options parameter");
  if (!isObject(value)) throw invalidInput([{ path: ["options"], message: "must be a JSON object" }]);
  const parsed = parseInput(BatchOptions, withSecretKey(c, value, warnings), warnings);
  if (parsed.llmApiKey) {
    const message = `must be sent as the header ${KEY_HEADER} here, as proxies log a URL's query`;
    throw invalidInput([{ path: ["options", "llmApiKey"], message }]);
  }
  Object.assign(parsed, parseInput(OwnModelFields, { llmApiKey: c.req.header(KEY_HEADER) }, warnings));
  refuseUnbuilt(parsed);
  if (c.req.header("x-idempotency-key") || c.req.header("idempotency-key")) {
    warnings.push("An upload takes no idempotency key, so it was ignored. Repeating one into the same batch is safe.");
  }
  return parsed;
}

async function upload(c: GatewayContext, deps: Deps, version: Version): Promise<Response> {
  const { jobs, settings } = deps;
  const { teamId, keyId } = c.var;
  const warnings: string[] = [];
  const { options: optionsText = "{}", ...query } = parseInput(UploadQuery, c.req.query(), warnings);
  const options = readOptions(c, optionsText, warnings);
  const appendToId = c.req.param("id") ?? null;
  if (appendToId !== null) await jobs.find(teamId, appendToId);
  const request = toBatchRequest({ ...options, appendToId }, deps, { c, version, warnings });

  const tally = { accepted: 0, lastAcceptedLine: 0, invalid: 0, invalidLines: [] as InvalidLine[] };
  const refusalOf = (lines: InvalidLine[]) =>
    invalidInput(
      lines.map(({ line, error }) => ({ path: [`line ${line}`], message: error })),
      "invalid_url",
    );
  let columns: Columns | undefined;
  const chunks = readUploadedUrls(c.req.raw, query, {
    warnings,
    onColumns(found) {
      columns = found;
    },
    onInvalid(invalid) {
      if (++tally.invalid <= INVALID_LINES_SHOWN) tally.invalidLines.push(invalid);
      if (!(options.ignoreInvalidURLs ?? version.defaults.ignoreInvalidUrls)) throw refusalOf([invalid]);
    },
  });
  function answer() {
    const id = c.var.jobId;
    return {
      id,
      url: urlFor(c, settings, `${version.prefix}/batch/scrape/${id}`),
      ...tally,
      columns,
      warning: warningOf(warnings),
    };
  }

  try {
    let chunk = (await chunks.next()).value;
    if (!chunk && tally.invalid > 0) throw refusalOf(tally.invalidLines);
    if (!chunk) throw invalidInput([{ path: [], message: "The body must hold at least one URL." }]);
    async function nextTargets(id: string) {
      c.set("jobId", id);
      tally.accepted += chunk?.targets.length ?? 0;
      tally.lastAcceptedLine = chunk?.lastLine ?? 0;
      chunk = (await chunks.next()).value;
      return chunk?.targets;
    }
    await jobs.startBatch(
      { ...request, targets: chunk.targets, nextTargets },
      { teamId, keyId, dialect: version.dialect, warn: (message) => warnings.push(message) },
    );
    return c.json({ success: true, ...answer() });
  } catch (error) {
    if (tally.accepted === 0 || !(error instanceof LonglineError)) throw error;
    const { status, body } = presentError(error, c.req.path);
    return c.json({ ...body, ...answer() }, status);
  } finally {
    await chunks.return();
  }
}
