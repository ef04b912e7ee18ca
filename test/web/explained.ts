import type { Api, Job, StatusPage } from "../support/api.ts";

export const NOTHING_SKIPPED = {
  scope: 0,
  pattern: 0,
  depth: 0,
  limit: 0,
  robots: 0,
  duplicate: 0,
  fileType: 0,
  trap: 0,
};

type Reason = keyof typeof NOTHING_SKIPPED;

export interface Explained {
  skipped: Record<Reason, number>;
  skippedAtLeast?: Reason[];
  warning?: string;
}

export interface Skipped extends Explained {
  examples: Record<Reason, { url: string; linkedFrom?: string; detail?: string }[]>;
}

/** The job's status once it has ended. */
export const endOf = async (job: Job) =>
  (await job.waitFor(({ status }) => status !== "scraping")) as StatusPage & Explained;

export const skippedOf = async (api: Api, job: Job, query = "") =>
  (await api.get<Skipped>(`${job.path}/skipped${query}`)).body;
