import type {
  CustomId,
  ExportOptions,
  JobFacts,
  JobStatus,
  RetryOutcome,
  Job as SdkJob,
  SkippedOptions,
  UrlEntry,
} from "@longline/client";
import type { JobFields } from "../jobs/job-fields.ts";
import type { Result } from "../jobs/outcomes.ts";
import { CALL_TIMEOUT_MS, type Gateway } from "./gateway.ts";

const CANCEL_TIMEOUT_MS = 5_000;
const JOBS_PER_CALL = 100;

export const JOB_STATUSES: JobStatus[] = ["queued", "processing", "completed", "failed", "cancelled"];

/** An outdated server gives none of the facts. */
export type Job = Omit<SdkJob, keyof JobFacts> & Partial<JobFacts>;

export type Page = Result & { metadata: { url: string; sourceURL: string } };

export interface Started {
  id: string;
  warning?: string;
}

interface Pages {
  status: "scraping" | "completed" | "failed" | "cancelled";
  data: Page[];
  next?: string;
}

interface Errors {
  errors: { url: string; error: string; code: string; customId?: CustomId }[];
  robotsBlocked: string[];
}

export function createJobsApi({ call, send, withRetries, download, isCurrent, requireCurrent }: Gateway) {
  // Not tied to `stop`: a job whose id never arrived could not be cancelled.
  const post = <Answer>(path: string, body: object) =>
    send<Answer>("POST", path, AbortSignal.timeout(CALL_TIMEOUT_MS), body);
  const sendWithRetries = <Answer>(method: "GET" | "POST", path: string, body?: object) =>
    withRetries((signal) => send<Answer>(method, path, signal, body));

  return {
    isCurrent,
    requireCurrent,
    startCrawl: (request: JobFields & { url: string; limit: number | undefined; scrapeOptions: { maxAge: number } }) =>
      post<Started>("/v2/crawl", request),
    // The CLI has reported and left out the rows that are not URLs, so the server must not drop any more silently.
    startBatch: (request: JobFields & { urls: (string | UrlEntry)[]; maxAge: number }) =>
      post<Started>("/v2/batch/scrape", { ...request, ignoreInvalidURLs: false }),
    append: (id: string, urls: (string | UrlEntry)[]) =>
      sendWithRetries<Started>("POST", "/v2/batch/scrape", { urls, appendToId: id, ignoreInvalidURLs: false }),
    pages: (id: string, skip: number) => sendWithRetries<Pages>("GET", `/v2/crawl/${id}?skip=${skip}`),
    errors: (id: string) => sendWithRetries<Errors>("GET", `/v2/crawl/${id}/errors`),
    results: (id: string, options?: ExportOptions) => download((sdk, signal) => sdk.export(id, { ...options, signal })),
    gone: (id: string) => download((sdk, signal) => sdk.gone(id, { signal })),
    skipped: (id: string, options: SkippedOptions = {}) =>
      withRetries((signal) => call((sdk) => sdk.skipped(id, { ...options, signal }))),
    // Not the SDK's `cancel`, for which a job that was already cancelled is no error.
    cancel: (id: string) => send<object>("DELETE", `/v1/jobs/${id}`, AbortSignal.timeout(CANCEL_TIMEOUT_MS)),
    pause: (id: string) => withRetries((signal) => call((sdk) => sdk.pause(id, { signal }))),
    resume: (id: string) => withRetries((signal) => call((sdk) => sdk.resume(id, { signal }))),
    retry: async (id: string, outcomes: RetryOutcome[] | undefined) =>
      (await call((sdk) => sdk.retry(id, { outcomes, signal: AbortSignal.timeout(CALL_TIMEOUT_MS) }))).retrying,
    find: (id: string): Promise<Job> => withRetries((signal) => call((sdk) => sdk.getJob(id, { signal }))),

    async list(limit: number, { statuses, name }: { statuses?: string[] | undefined; name?: string | undefined }) {
      const filter = { ...(statuses && { status: statuses.join(",") }), ...(name !== undefined && { name }) };
      // A job that starts meanwhile shifts the pages of the listing, so one job may come twice.
      const jobs = new Map<string, Job>();
      for (let skip = 0; ; skip += JOBS_PER_CALL) {
        const query = new URLSearchParams({
          ...filter,
          skip: `${skip}`,
          limit: `${Math.min(JOBS_PER_CALL, limit - skip)}`,
        });
        type Listing = { data: Job[]; pagination: { total: number } };
        const { data, pagination } = await sendWithRetries<Listing>("GET", `/v1/jobs?${query}`);
        const { total } = pagination;
        for (const job of data) jobs.set(job.id, job);
        if (skip + JOBS_PER_CALL >= Math.min(limit, total)) return { jobs: [...jobs.values()], total };
      }
    },
  };
}
