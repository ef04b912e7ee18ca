import { LonglineError } from "@longline/core";
import { z } from "zod";
import type { GatewayContext, Route } from "../http/api.ts";
import { warningOf } from "../http/calls.ts";
import { invalidInput } from "../input/invalid-input.ts";
import { parseJson } from "../input/json-body.ts";
import { OwnModelFields } from "../input/model-fields.ts";
import { isObject, parseInput } from "../input/parse-input.ts";
import { type InvalidLine, readUrlLines } from "../input/url-lines.ts";
import { BatchOptions, toBatchRequest } from "./batch.ts";
import { presentError } from "./errors.ts";
import type { RouteDeps } from "./submit-route.ts";
import { reviewUnbuilt } from "./unbuilt-options.ts";

const INVALID_LINES_SHOWN = 100;
const KEY_HEADER = "x-llm-api-key";

const UploadQuery = z.object({ options: z.string().optional() });

/** A body of one URL a line, which starts a batch or adds to one. */
export function batchUploadRoutes(deps: RouteDeps): Route[] {
  return ["/batch/scrape/urls", "/batch/scrape/:id/urls"].map((path) => ({
    method: "POST",
    path: deps.version.prefix + path,
    query: UploadQuery,
    handle: (c) => upload(c, deps),
  }));
}

/** Knows those routes before the request has been routed. */
export const isUrlUpload = ({ method, url = "" }: { method?: string | undefined; url?: string | undefined }) =>
  method === "POST" && /^\/v\d+\/batch\/scrape\/([^/?]+\/)?urls\/?(\?|$)/.test(url);

function readOptions(c: GatewayContext, warnings: string[]) {
  const { options = "{}" } = parseInput(UploadQuery, c.req.query(), warnings);
  const { value } = parseJson(Buffer.from(options), "The options parameter");
  if (!isObject(value)) throw invalidInput([{ path: ["options"], message: "must be a JSON object" }]);
  const parsed = parseInput(BatchOptions, value, warnings);
  if (parsed.llmApiKey) {
    const message = `must be sent as the header ${KEY_HEADER} here, as proxies log a URL's query`;
    throw invalidInput([{ path: ["options", "llmApiKey"], message }]);
  }
  Object.assign(parsed, parseInput(OwnModelFields, { llmApiKey: c.req.header(KEY_HEADER) }, warnings));
  reviewUnbuilt(parsed);
  if (c.req.header("x-idempotency-key") || c.req.header("idempotency-key")) {
    warnings.push("An upload takes no idempotency key, so it was ignored. Repeating one into the same batch is safe.");
  }
  return parsed;
}

async function upload(c: GatewayContext, deps: RouteDeps): Promise<Response> {
  const { jobs, version, urlFor } = deps;
  const { teamId, keyId } = c.var;
  const warnings: string[] = [];
  const options = readOptions(c, warnings);
  const appendToId = c.req.param("id") ?? null;
  if (appendToId !== null) await jobs.find(teamId, appendToId);
  const request = toBatchRequest({ ...options, appendToId }, c, deps, warnings);

  const tally = { accepted: 0, lastAcceptedLine: 0, invalid: 0, invalidLines: [] as InvalidLine[] };
  const refusalOf = (lines: InvalidLine[]) =>
    invalidInput(
      lines.map(({ line, error }) => ({ path: [`line ${line}`], message: error })),
      "invalid_url",
    );
  const chunks = readUrlLines(c.req.raw, (invalid) => {
    if (++tally.invalid <= INVALID_LINES_SHOWN) tally.invalidLines.push(invalid);
    if (!(options.ignoreInvalidURLs ?? version.defaults.ignoreInvalidUrls)) throw refusalOf([invalid]);
  });
  function answer() {
    const id = c.var.jobId;
    return { id, url: urlFor(c, `${version.prefix}/batch/scrape/${id}`), ...tally, warning: warningOf(warnings) };
  }

  try {
    let chunk = (await chunks.next()).value;
    if (!chunk && tally.invalid > 0) throw refusalOf(tally.invalidLines);
    if (!chunk) throw invalidInput([{ path: [], message: "The body must hold at least one URL, one a line." }]);
    async function nextTargets(id: string) {
      c.set("jobId", id);
      tally.accepted += chunk?.targets.length ?? 0;
      tally.lastAcceptedLine = chunk?.lastLine ?? 0;
      chunk = (await chunks.next()).value;
      return chunk?.targets;
    }
    await jobs.startBatch(
      { ...request, targets: chunk.targets, nextTargets },
      { teamId, keyId, dialect: version.dialect },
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
