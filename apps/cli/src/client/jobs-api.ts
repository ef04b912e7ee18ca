import { CALL_TIMEOUT_MS, type Transport } from "./transport.ts";

const CANCEL_TIMEOUT_MS = 5_000;
const JOBS_A_CALL = 100;

export const JOB_STATUSES = ["queued", "processing", "completed", "failed", "cancelled"] as const;

export interface Page {
  markdown?: string;
  warning?: string;
  metadata: { url: string; sourceURL: string; statusCode: number };
}

export interface Started {
  id: string;
  warning?: string;
}

export interface JobSummary {
  id: string;
  mode: string;
  status: (typeof JOB_STATUSES)[number];
  total: number;
  /** Failed pages included. */
  completed: number;
  error: string | null;
  createdAt: string;
  completedAt: string | null;
}

interface Pages {
  status: "scraping" | "completed" | "failed" | "cancelled";
  data: Page[];
  next?: string;
  error?: string;
}

interface Errors {
  errors: { url: string; error: string }[];
  robotsBlocked: string[];
}

/** A line of an export. One with no `metadata` has no page. */
type Result = Partial<Page> & { url: string; statusCode?: number; error?: string; errorCode?: string };

export function createJobsApi({ send, insist, lines }: Transport) {
  // Not tied to `stop`: a job whose id never arrived could not be cancelled.
  const post = <Answer>(path: string, body?: object) =>
    send<Answer>("POST", path, AbortSignal.timeout(CALL_TIMEOUT_MS), body);

  return {
    startCrawl: (request: { url: string; limit: number | undefined; scrapeOptions: { maxAge: number } }) =>
      post<Started>("/v2/crawl", request),
    // Rows that are not URLs have been named and left out, so the server must drop none without a word.
    startBatch: (request: { urls: string[]; maxAge: number }) =>
      post<Started>("/v2/batch/scrape", { ...request, ignoreInvalidURLs: false }),
    append: (id: string, urls: string[]) =>
      insist<Started>("POST", "/v2/batch/scrape", { urls, appendToId: id, ignoreInvalidURLs: false }),
    pages: (id: string, skip: number) => insist<Pages>("GET", `/v2/crawl/${id}?skip=${skip}`),
    errors: (id: string) => insist<Errors>("GET", `/v2/crawl/${id}/errors`),
    results: (id: string) => lines<Result>(`/v1/jobs/${id}/export`),
    cancel: (id: string) => send<object>("DELETE", `/v1/jobs/${id}`, AbortSignal.timeout(CANCEL_TIMEOUT_MS)),
    retry: async (id: string) => (await post<{ data: { retrying: number } }>(`/v1/jobs/${id}/retry`)).data.retrying,

    async find(id: string): Promise<JobSummary> {
      // Skipping every result leaves only the counts.
      const path = `/v1/jobs/${id}?skip=${2 ** 31 - 1}&limit=1`;
      const { results: _none, ...job } = (await insist<{ data: JobSummary & { results: [] } }>("GET", path)).data;
      return job;
    },

    async list(limit: number, statuses?: string[]) {
      // A job that starts meanwhile shifts the pages, which would show another twice.
      const jobs = new Map<string, JobSummary>();
      for (let skip = 0; ; skip += JOBS_A_CALL) {
        const query = `skip=${skip}&limit=${Math.min(JOBS_A_CALL, limit - skip)}${statuses ? `&status=${statuses}` : ""}`;
        type Listing = { data: JobSummary[]; pagination: { total: number } };
        const { data, pagination } = await insist<Listing>("GET", `/v1/jobs?${query}`);
        const { total } = pagination;
        for (const job of data) jobs.set(job.id, job);
        if (skip + JOBS_A_CALL >= Math.min(limit, total)) return { jobs: [...jobs.values()], total };
      }
    },
  };
}
