import { type Job, LonglineError, MOST_SKIP_EXAMPLES, SKIP_REASONS } from "@longline/core";
import type { Jobs } from "@longline/pipeline";
import { z } from "zod";
import type { Deps } from "./deps.ts";
import { warningOf } from "./http/calls.ts";
import type { GatewayContext } from "./http/context.ts";
import { SKIPPED_FIELDS } from "./http/job-schemas.ts";
import { listOf, named, noted, object, string, success, withData } from "./http/json-schema.ts";
import { createRoutes, describe, type Routes } from "./http/routing.ts";
import { wholeText } from "./input/fields.ts";
import { parseInput } from "./input/parse-input.ts";

const DEFAULT_EXAMPLES = 20;

const SkippedQuery = z
  .object({
    reason: z.enum(SKIP_REASONS, { error: `must be one of ${SKIP_REASONS.join(", ")}` }),
    limit: wholeText(1).refine((asked) => asked <= MOST_SKIP_EXAMPLES, `must be at most ${MOST_SKIP_EXAMPLES}`),
  })
  .partial();

const EXAMPLE = named(
  "SkippedUrl",
  object({ url: string }, { linkedFrom: noted(string, "The page or the sitemap that named it"), detail: string }),
);
const REQUIRED = {
  skipped: SKIPPED_FIELDS.skipped,
  examples: named(
    "SkippedExamples",
    object({}, Object.fromEntries(SKIP_REASONS.map((name) => [name, listOf(EXAMPLE)]))),
  ),
};
const OPTIONAL = { skippedAtLeast: SKIPPED_FIELDS.skippedAtLeast, warning: string };

const ROUTE = {
  summary: "Count the URLs that a crawl or a map left out, with examples",
  description: `\`limit\` is the number of examples for each reason, ${DEFAULT_EXAMPLES} by default.`,
  access: "ownJob",
  query: SkippedQuery,
} as const;

/** A batch is found too, as on every path of a crawl. It leaves nothing out. */
async function findCrawl(jobs: Jobs, c: GatewayContext): Promise<Job> {
  const job = await jobs.find(c.var.teamId, c.req.param("id") ?? "");
  c.set("jobId", job.id);
  if (job.spec.crawl || job.kind === "batch") return job;
  throw new LonglineError("not_found", `There is no crawl, map or batch with the id ${job.id}.`);
}

async function readSkipped(jobs: Jobs, c: GatewayContext) {
  const warnings: string[] = [];
  const { reason, limit = DEFAULT_EXAMPLES } = parseInput(SkippedQuery, c.req.query(), warnings);
  const found = await jobs.skipped(await findCrawl(jobs, c), { reasons: reason ? [reason] : SKIP_REASONS, limit });
  return { ...found, warning: warningOf([found.warning, ...warnings]) };
}

export const firecrawlSkippedRoute = ({ jobs }: Deps): Routes =>
  createRoutes().get(
    "/crawl/:id/skipped",
    describe({ ...ROUTE, tag: "Crawl", answers: { 200: named("CrawlSkipped", success(REQUIRED, OPTIONAL)) } }),
    async (c) => c.json({ success: true, ...(await readSkipped(jobs, c)) }),
  );

export const readerSkippedRoute = ({ jobs }: Deps): Routes =>
  createRoutes().get(
    "/v1/jobs/:id/skipped",
    describe({ ...ROUTE, tag: "Reader", answers: { 200: withData(object(REQUIRED, OPTIONAL)) } }),
    async (c) => c.json({ success: true, data: await readSkipped(jobs, c) }),
  );
