export const ENGINES = ["http", "browser"] as const;
export type Engine = (typeof ENGINES)[number];

/** One job's pages on one domain that are due and not leased. `pages` may be `MANY_PAGES`. */
export interface Lane {
  domain: string;
  pages: number;
}

/** Stands for a number of pages that was too large to count to the end. */
export const MANY_PAGES = Number.POSITIVE_INFINITY;

/** Pages that a worker of one engine could start. The list of a job's lanes may be incomplete. */
export interface ReadyWork {
  jobId: string;
  teamId: string;
  engine: Engine;
  isScrape: boolean;
  lanes: Lane[];
}
