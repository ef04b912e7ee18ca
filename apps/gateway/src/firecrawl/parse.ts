import { UPLOAD_FORMATS, type Uploads } from "@longline/pipeline";
import { z } from "zod";
import type { Route } from "../http/api.ts";
import { createByteBudget } from "../http/byte-budget.ts";
import { warningOf } from "../http/calls.ts";
import { whole } from "../input/fields.ts";
import { LIMITS } from "../input/limits.ts";
import { parseInput } from "../input/parse-input.ts";
import { readUpload, uploadSizeOf } from "../input/upload.ts";
import { ExtractFields, toExtractOptions } from "./extract-options.ts";
import { reviewUnbuilt, UNBUILT_FIELDS } from "./unbuilt-options.ts";
import { VERSIONS } from "./versions.ts";

const ParseOptions = z
  .object({
    ...ExtractFields.shape,
    timeout: whole(1, LIMITS.timeoutMs),
    origin: z.string(),
    integration: z.string(),
    ...UNBUILT_FIELDS,
  })
  .partial();

const FORMATS = UPLOAD_FORMATS.map((format) => ({ ...format, kind: "document", available: true }));

export function parseRoutes(uploads: Uploads): Route[] {
  const budget = createByteBudget({ totalBytes: LIMITS.heldUploadBytes, maxWaitMs: LIMITS.uploadWaitMs });

  async function parse(request: Request, defaultTimeoutMs: number) {
    const warnings: string[] = [];
    const upload = await readUpload(request, warnings);
    // Nothing of an upload is ever stored, so zeroDataRetention is met.
    const { zeroDataRetention: _, ...fields } = parseInput(ParseOptions, upload.options, warnings);
    reviewUnbuilt(fields, warnings);

    const wait = { timeoutMs: fields.timeout ?? defaultTimeoutMs, signal: request.signal };
    const document = await uploads.parse(upload.file, toExtractOptions(fields, warnings), wait);
    const warning = warningOf([...warnings, document.warning]);
    return { success: true, data: { ...document, warning }, warning };
  }

  return VERSIONS.flatMap(({ prefix, defaults }): Route[] => [
    {
      method: "POST",
      path: `${prefix}/parse`,
      async handle(c) {
        const request = c.req.raw;
        return c.json(
          await budget.spend(uploadSizeOf(request), request.signal, () => parse(request, defaults.timeoutMs)),
        );
      },
    },
    {
      method: "GET",
      path: `${prefix}/parse/formats`,
      handle: (c) => c.json({ success: true, data: { formats: FORMATS } }),
    },
  ]);
}
