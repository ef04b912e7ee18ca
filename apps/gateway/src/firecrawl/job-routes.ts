import { type Job, LonglineError } from "@longline/core";
import { z } from "zod";
import type { GatewayContext, Route } from "../http/api.ts";
import { findJob, warningOf } from "../http/calls.ts";
import { jsonArray, streamJson } from "../http/json-stream.ts";
import { wholeText } from "../input/fields.ts";
import { parseInput } from "../input/parse-input.ts";
import { noteServed } from "./mark-for-erasure.ts";
import { presentActiveCrawl, presentFailure, presentProgress } from "./present-job.ts";
import type { RouteDeps } from "./submit-route.ts";

const PAGE = { limit: 100, maxBytes: 10 * 2 ** 20 };
// fastCRW's SDK never follows `next`.
const FASTCRW_PAGE = { limit: 1_000, maxBytes: 100 * 2 ** 20 };

const StatusQuery = z.object({ skip: wholeText(0), limit: wholeText(1) }).partial();

/** Reading and cancelling jobs. Either path resolves either kind, as v1 clients look for batches under /crawl. */
export function jobRoutes({ jobs, version, urlFor }: RouteDeps): Route[] {
  async function status(c: GatewayContext): Promise<Response> {
    if (c.req.header("upgrade")?.toLowerCase() === "websocket") {
      // A whole handshake never reaches a route.
      throw new LonglineError("invalid_request", "A WebSocket needs Connection: Upgrade. A proxy may have dropped it.");
    }
    const warnings: string[] = [];
    const { skip = 0, limit } = parseInput(StatusQuery, c.req.query(), warnings);
    const job = await findJob(jobs, c);

    const page = job.dialect === "fastcrw" && version.fastCrwDialect === "fastcrw" ? FASTCRW_PAGE : PAGE;
    const range = { ...page, skip, limit: Math.min(limit ?? page.limit, page.limit) };
    const documents = skip < job.documents ? await jobs.documents(job, range) : [];
    await noteServed(jobs, c, job, { skip, count: documents.length, total: job.documents });

    const self = urlFor(c, c.req.path);
    const end = skip + documents.length;
    // Clients follow `next` with no pause, and some test only for the key. It advances or it is absent.
    const hasMore = documents.length > 0 && end < job.documents;
    if (job.errors > 0) warnings.push(`${job.errors} of this job's URLs gave no document. See ${self}/errors for why.`);

    const head = JSON.stringify({
      success: true,
      ...presentProgress(job),
      expiresAt: jobs.expiryOf(job).toISOString(),
      next: hasMore ? `${self}?skip=${end}${limit === undefined ? "" : `&limit=${limit}`}` : undefined,
      warning: warningOf(warnings),
    });
    // Clients download every page on every poll, so the stored text is spliced in without being parsed.
    return c.body(`${head.slice(0, -1)},"data":[${documents.join(",")}]}`, 200, { "content-type": "application/json" });
  }

  async function errors(c: GatewayContext): Promise<Response> {
    return streamJson(c, errorsText(await findJob(jobs, c)));
  }

  async function* errorsText(job: Job): AsyncGenerator<string, void> {
    yield* jsonArray(jobs.failures(job, "others"), presentFailure, { before: '{"success":true,"errors":', after: "," });
    yield* jsonArray(jobs.failures(job, "robots"), ({ url }) => url, { before: '"robotsBlocked":', after: "}" });
  }

  async function cancel(c: GatewayContext): Promise<Response> {
    const job = await findJob(jobs, c);
    await jobs.cancel(job.teamId, job.id);
    return c.json({ success: true, status: "cancelled" });
  }

  async function active(c: GatewayContext): Promise<Response> {
    const crawls = await jobs.activeCrawls(c.var.teamId);
    return c.json({ success: true, crawls: crawls.map(presentActiveCrawl) });
  }

  const { prefix, errorsMethods } = version;
  return [
    { method: "GET", path: `${prefix}/crawl/active`, polled: true, handle: active },
    { method: "GET", path: `${prefix}/crawl/ongoing`, polled: true, handle: active },
    ...[`${prefix}/crawl/:id`, `${prefix}/batch/scrape/:id`].flatMap((path): Route[] => [
      { method: "GET", path, query: StatusQuery, polled: true, handle: status },
      { method: "DELETE", path, handle: cancel },
      ...errorsMethods.map((method) => ({ method, path: `${path}/errors`, polled: true, handle: errors })),
    ]),
  ];
}
