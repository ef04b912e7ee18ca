import { UPLOAD_FORMATS } from "@longline/pipeline";
import { z } from "zod";
import type { Deps } from "../deps.ts";
import { callerOf, warningOf } from "../http/calls.ts";
import type { GatewayContext } from "../http/context.ts";
import { listOf, object, string, withData } from "../http/json-schema.ts";
import { createRoutes, describe, type Routes } from "../http/routing.ts";
import { whole } from "../input/fields.ts";
import { invalidInput } from "../input/invalid-input.ts";
import { LIMITS } from "../input/limits.ts";
import { parseInput } from "../input/parse-input.ts";
import { readUpload, uploadSizeOf } from "../input/upload.ts";
import { DOCUMENT } from "./answers.ts";
import { BrowserFields, warnOfBrowserOptions } from "./browser-options.ts";
import { ContentFields, isScreenshot, toContentOptions } from "./content-options.ts";
import { ProxyFields } from "./scrape-options.ts";
import { refuseUnbuilt, UNBUILT_FIELDS } from "./unbuilt-options.ts";
import type { Version } from "./versions.ts";

const ParseOptions = z
  .object({
    ...ContentFields.shape,
    timeout: whole(1, LIMITS.timeoutMs),
    // An upload is never kept after its request, so this option changes nothing.
    zeroDataRetention: z.boolean(),
    origin: z.string(),
    integration: z.string(),
    ...BrowserFields.shape,
    ...ProxyFields.shape,
    ...UNBUILT_FIELDS,
  })
  .partial();

const FORMATS = UPLOAD_FORMATS.map((format) => ({ ...format, kind: "document", available: true }));

/** Clients send a scrape's options here too, though an upload is neither fetched nor shown. */
function checkLoadOptions(fields: z.output<typeof ParseOptions>, warnings: string[]): void {
  const because = "an uploaded file is not opened in a browser";
  if (fields.formats?.some(isScreenshot)) {
    throw invalidInput([{ path: ["formats"], message: `the format screenshot cannot be made, because ${because}` }]);
  }
  if (fields.formats?.some(({ type }) => type === "changeTracking")) {
    throw invalidInput([
      { path: ["formats"], message: "the format changeTracking needs a URL, and an uploaded file has none" },
    ]);
  }
  warnOfBrowserOptions(fields, because, warnings);
  if (fields.proxy === "stealth") warnings.push("proxy was ignored, because an uploaded file is not fetched.");
  if (fields.stealth) warnings.push("stealth was ignored, because an uploaded file is not fetched.");
}

export function parseRoutes(
  { uploads, uploadBudget, assistant, settings }: Deps,
  { dialect, defaults }: Version,
): Routes {
  async function parse(c: GatewayContext) {
    const request = c.req.raw;
    const warnings: string[] = [];
    const upload = await readUpload(request, warnings);
    const fields = parseInput(ParseOptions, upload.options, warnings);
    refuseUnbuilt(fields);
    checkLoadOptions(fields, warnings);

    const { llm, hidesMarkdown, ...options } = toContentOptions(fields, { server: settings }, warnings);
    const wait = { timeoutMs: fields.timeout ?? defaults.timeoutMs, signal: request.signal };
    const endsAt = performance.now() + wait.timeoutMs;
    const parsed = await uploads.parse(upload.file, options, { ...wait, teamId: c.var.teamId });

    // This part runs after the file has left the upload budget, as a model may take long.
    return async () => {
      const caller = { ...callerOf(c, { dialect, route: c.req.path, body: "", warnings }), idempotency: undefined };
      const timeoutMs = Math.max(1, endsAt - performance.now());
      const document = llm ? await assistant.enrich(parsed, { llm, hidesMarkdown, timeoutMs }, caller) : parsed;
      const warning = warningOf([...warnings, document.warning]);
      return { success: true, data: { ...document, warning }, warning };
    };
  }

  return createRoutes()
    .post(
      "/parse",
      describe({
        tag: "Scrape",
        summary: "Convert an uploaded file",
        access: "stateless",
        upload: { name: "ParseOptions", schema: ParseOptions },
        answers: { 200: withData(DOCUMENT) },
      }),
      async (c) => {
        const request = c.req.raw;
        const finish = await uploadBudget.spend(uploadSizeOf(request), request.signal, () => parse(c));
        return c.json(await finish());
      },
    )
    .get(
      "/parse/formats",
      describe({
        tag: "Scrape",
        summary: "List the kinds of file that can be uploaded",
        access: "stateless",
        answers: {
          200: withData(
            object({
              formats: listOf(object({ format: string, extensions: listOf(string), mimeTypes: listOf(string) })),
            }),
          ),
        },
      }),
      (c) => c.json({ success: true, data: { formats: FORMATS } }),
    );
}
