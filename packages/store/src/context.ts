import type { Database } from "./database.ts";

/** The first argument of every operation. */
export interface Context {
  database: Database;
  /** The most lanes that one job has in Redis. */
  laneWindow: number;
  leaseMs: number;
}
