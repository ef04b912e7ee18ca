export const ENGINES = ["http", "browser"] as const;
export type Engine = (typeof ENGINES)[number];

/** One job's pages on one domain that are due and not leased. `pages` may be `MANY_PAGES`. */
export interface Lane {
  domain: string;
  pages: number;
}

/** Stands for a count that was cut short. */
export const MANY_PAGES = Number.POSITIVE_INFINITY;

/** Pages that a worker of one engine could start. A job may have more lanes than are named. */
export interface ReadyWork {
  jobId: string;
  teamId: string;
  engine: Engine;
  isScrape: boolean;
  lanes: Lane[];
}
