import { UPLOAD_FORMATS, type Uploads } from "@longline/pipeline";
import { z } from "zod";
import type { GatewayContext, Route } from "../http/api.ts";
import { createByteBudget } from "../http/byte-budget.ts";
import { callerOf, warningOf } from "../http/calls.ts";
import { whole } from "../input/fields.ts";
import { invalidInput } from "../input/invalid-input.ts";
import { LIMITS } from "../input/limits.ts";
import { parseInput } from "../input/parse-input.ts";
import { readUpload, uploadSizeOf } from "../input/upload.ts";
import { BrowserFields, warnOfBrowserOptions } from "./browser-options.ts";
import { ContentFields, isScreenshot, toContentOptions } from "./content-options.ts";
import { ProxyFields } from "./scrape-options.ts";
import type { RouteDeps } from "./submit-route.ts";
import { reviewUnbuilt, UNBUILT_FIELDS } from "./unbuilt-options.ts";
import { VERSIONS, type Version } from "./versions.ts";

export const ParseOptions = z
  .object({
    ...ContentFields.shape,
    timeout: whole(1, LIMITS.timeoutMs),
    // Nothing of an upload outlasts its request, so either value is met.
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
  if (fields.formats?.some(({ type }) => type === "changeTracking")) {
    throw invalidInput([
      { path: ["formats"], message: "the format changeTracking needs a URL, and an uploaded file has none" },
    ]);
  }
  warnOfBrowserOptions(fields, because, warnings);
  if (fields.proxy === "stealth") warnings.push("proxy was ignored, because an uploaded file is not fetched.");
  if (fields.stealth) warnings.push("stealth was ignored, because an uploaded file is not fetched.");
}

export function parseRoutes(uploads: Uploads, { assistant, server }: Pick<RouteDeps, "assistant" | "server">): Route[] {
  const budget = createByteBudget({ totalBytes: LIMITS.heldUploadBytes, maxWaitMs: LIMITS.uploadWaitMs });

  async function parse(c: GatewayContext, { dialect, defaults }: Version) {
    const request = c.req.raw;
    const warnings: string[] = [];
    const upload = await readUpload(request, warnings);
    const fields = parseInput(ParseOptions, upload.options, warnings);
    reviewUnbuilt(fields);
    reviewLoading(fields, warnings);

    const { llm, hidesMarkdown, ...options } = toContentOptions(fields, { server }, warnings);
    const wait = { timeoutMs: fields.timeout ?? defaults.timeoutMs, signal: request.signal };
    const endsAt = performance.now() + wait.timeoutMs;
    const parsed = await uploads.parse(upload.file, options, { ...wait, teamId: c.var.teamId });

    // Called once the file's bytes are let go, as a model may take long.
    return async () => {
      const caller = { ...callerOf(c, { dialect, route: c.req.path, body: "", warnings }), idempotency: undefined };
      const timeoutMs = Math.max(1, endsAt - performance.now());
      const document = llm ? await assistant.enrich(parsed, { llm, hidesMarkdown, timeoutMs }, caller) : parsed;
      const warning = warningOf([...warnings, document.warning]);
      return { success: true, data: { ...document, warning }, warning };
    };
  }

  return VERSIONS.flatMap((version): Route[] => [
    {
      method: "POST",
      path: `${version.prefix}/parse`,
      async handle(c) {
        const request = c.req.raw;
        const finish = await budget.spend(uploadSizeOf(request), request.signal, () => parse(c, version));
        return c.json(await finish());
      },
    },
    {
      method: "GET",
      path: `${version.prefix}/parse/formats`,
      handle: (c) => c.json({ success: true, data: { formats: FORMATS } }),
    },
  ]);
}
