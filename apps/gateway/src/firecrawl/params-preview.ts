import { z } from "zod";
import type { Route } from "../http/api.ts";
import { OwnModelFields, prompt } from "../input/model-fields.ts";
import { readTarget } from "../input/targets.ts";
import { LoadFields } from "./scrape-options.ts";
import { type RouteDeps, scrapeOptionsOf, submitRoute } from "./submit-route.ts";

const PreviewBody = z.object({
  url: z.string(),
  prompt: prompt.pipe(z.string({ error: "must not be blank" })),
  ...LoadFields.pick({ timeout: true, headers: true, zeroDataRetention: true, origin: true, integration: true }).shape,
  ...OwnModelFields.shape,
});

/** The options that a crawl's `prompt` would choose. */
export function paramsPreviewRoutes(deps: RouteDeps): Route[] {
  return ["/crawl/params-preview", "/crawl/params/preview"].map((path) =>
    submitRoute(deps.version, {
      path,
      body: PreviewBody,
      async submit(body, { c, caller, warnings }) {
        const target = readTarget(body.url);
        const scrape = scrapeOptionsOf(body, deps, { c, warnings }, "params-preview");
        const planned = await deps.assistant.planCrawl({ target, prompt: body.prompt, scrape }, caller);
        warnings.push(...planned.warnings);
        return { data: { url: body.url, ...planned.value }, llmUsage: planned.usage };
      },
    }),
  );
}
