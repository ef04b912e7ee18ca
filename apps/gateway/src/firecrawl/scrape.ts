import { z } from "zod";
import type { Deps } from "../deps.ts";
import { warningOf } from "../http/calls.ts";
import { either, withData } from "../http/json-schema.ts";
import { createRoutes, describe, type Routes } from "../http/routing.ts";
import { readTarget } from "../input/targets.ts";
import { DNS_NOTE, DOCUMENT, FIRECRAWL_ERROR } from "./answers.ts";
import { ScrapeFields } from "./scrape-options.ts";
import { scrapeOptionsOf, submission } from "./submit.ts";
import type { Version } from "./versions.ts";

const ScrapeBody = z.object({ url: z.string(), ...ScrapeFields.shape });

const SCRAPED = either(withData(DOCUMENT), FIRECRAWL_ERROR);

export function scrapeRoutes(deps: Deps, version: Version): Routes {
  const { jobs } = deps;
  return createRoutes()
    .post(
      "/scrape",
      describe({
        tag: "Scrape",
        summary: "Scrape one page",
        access: "scrapesPage",
        description: `A site's 4xx or 5xx is still a document. ${DNS_NOTE}`,
        body: {
          name: "ScrapeRequest",
          schema: ScrapeBody,
          includes: ScrapeFields,
          example: { url: "https://example.com", formats: ["markdown", "links"] },
        },
        takesIdempotencyKey: true,
        answers: { 200: SCRAPED },
      }),
      submission(version, ScrapeBody, async (body, call) => {
        const { c, caller, warnings } = call;
        const request = { target: readTarget(body.url), scrape: scrapeOptionsOf(body, deps, call) };
        const document = await jobs.scrape(request, caller);
        c.set("jobId", document.metadata.scrapeId);

        if (document.warning) warnings.push(document.warning);
        // The v2 SDK gives its caller only `data`, so the warning goes there too.
        return { data: { ...document, warning: warningOf(warnings) } };
      }),
    )
    .get(
      "/scrape/:id",
      describe({
        tag: "Scrape",
        summary: "Read a scrape again, by its metadata.scrapeId",
        access: "ownScrape",
        polled: true,
        answers: { 200: SCRAPED },
      }),
      async (c) => {
        const document = await jobs.storedScrape(c.var.teamId, c.req.param("id"));
        c.set("jobId", document.metadata.scrapeId);
        return c.json({ success: true, data: document, warning: document.warning });
      },
    );
}
