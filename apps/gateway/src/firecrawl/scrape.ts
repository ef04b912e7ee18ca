import { z } from "zod";
import type { Route } from "../http/api.ts";
import { warningOf } from "../http/calls.ts";
import { readTarget } from "../input/targets.ts";
import { ScrapeFields } from "./scrape-options.ts";
import { type RouteDeps, scrapeOptionsOf, submitRoute } from "./submit-route.ts";

const ScrapeBody = z.object({ url: z.string(), ...ScrapeFields.shape });

export function storedScrapeRoute({ jobs, version }: RouteDeps): Route {
  return {
    method: "GET",
    path: `${version.prefix}/scrape/:id`,
    polled: true,
    async handle(c) {
      const document = await jobs.storedScrape(c.var.teamId, c.req.param("id") ?? "");
      c.set("jobId", document.metadata.scrapeId);
      return c.json({ success: true, data: document, warning: document.warning });
    },
  };
}

export function scrapeRoute(deps: RouteDeps): Route {
  const { jobs, version } = deps;
  return submitRoute(version, {
    path: "/scrape",
    body: ScrapeBody,
    async submit(body, { c, caller, warnings }) {
      const request = { target: readTarget(body.url), scrape: scrapeOptionsOf(body, deps, { c, warnings }) };
      const document = await jobs.scrape(request, caller);
      c.set("jobId", document.metadata.scrapeId);

      if (document.warning) warnings.push(document.warning);
      // The v2 SDK hands its caller nothing but `data`, so the warning goes there too.
      return { data: { ...document, warning: warningOf(warnings) } };
    },
  });
}
