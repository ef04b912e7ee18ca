/** In the order in which a job lists them. Clients branch on these, so add new ones but never rename. */
export const WAITING_REASONS = [
  "paused",
  "outage",
  "noWorker",
  "noRenderer",
  "workersBusy",
  "teamLimit",
  "jobLimit",
  "model",
  "upload",
  "sitePause",
  "circuitOpen",
  "crawlDelay",
  "domainLimit",
  "backoff",
] as const;

/** One cause that holds a job back. */
export interface Waiting {
  reason: (typeof WAITING_REASONS)[number];
  message: string;
  /** One of the job's own domains. */
  domain?: string;
  /** The earliest time at which the cause may end, in ISO 8601. */
  until?: string;
}
