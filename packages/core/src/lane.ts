export type Engine = "http" | "browser";

/**
 * The queue that a lane's turns wait in. Workers serve all three side by side, so a
 * synchronous scrape or a small job never stands behind the many lanes of a bulk one.
 */
export type Tier = "scrape" | "express" | "bulk";

/** One job's open pages on one domain, for one engine: the unit that is scheduled. */
export interface Lane {
  jobId: string;
  domain: string;
  engine: Engine;
  tier: Tier;
}

/** A lane that has work, and about how many pages of it. */
export interface LaneCall {
  lane: Lane;
  pages: number;
}
