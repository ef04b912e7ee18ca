import { UPLOAD_FORMATS, type Uploads } from "@longline/pipeline";
import { z } from "zod";
import type { Route } from "../http/api.ts";
import { createByteBudget } from "../http/byte-budget.ts";
import { warningOf } from "../http/calls.ts";
import { whole } from "../input/fields.ts";
import { invalidInput } from "../input/invalid-input.ts";
import { LIMITS } from "../input/limits.ts";
import { parseInput } from "../input/parse-input.ts";
import { readUpload, uploadSizeOf } from "../input/upload.ts";
import { BrowserFields, warnOfBrowserOptions } from "./browser-options.ts";
import { ExtractFields, isScreenshot, toExtractOptions } from "./extract-options.ts";
import { ProxyFields } from "./scrape-options.ts";
import { reviewUnbuilt, UNBUILT_FIELDS } from "./unbuilt-options.ts";
import { VERSIONS } from "./versions.ts";

export const ParseOptions = z
  .object({
    ...ExtractFields.shape,
    timeout: whole(1, LIMITS.timeoutMs),
    // Nothing of an upload is ever stored, so either value is met.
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
function reviewLoading(fields: z.output<typeof ParseOptions>, warnings: string[]): void {
  const because = "an uploaded file is not opened in a browser";
  if (fields.formats?.some(isScreenshot)) {
    throw invalidInput([{ path: ["formats"], message: `the format screenshot cannot be made, because ${because}` }]);
  }
  warnOfBrowserOptions(fields, because, warnings);
  if (fields.proxy === "stealth") warnings.push("proxy was ignored, because an uploaded file is not fetched.");
  if (fields.stealth) warnings.push("stealth was ignored, because an uploaded file is not fetched.");
}

export function parseRoutes(uploads: Uploads): Route[] {
  const budget = createByteBudget({ totalBytes: LIMITS.heldUploadBytes, maxWaitMs: LIMITS.uploadWaitMs });

  async function parse(request: Request, defaultTimeoutMs: number) {
    const warnings: string[] = [];
    const upload = await readUpload(request, warnings);
    const fields = parseInput(ParseOptions, upload.options, warnings);
    reviewUnbuilt(fields);
    reviewLoading(fields, warnings);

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
