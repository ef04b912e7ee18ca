import type { Database } from "./database.ts";
import type { Vault } from "./vault.ts";

/** The first argument of every operation. */
export interface Context {
  database: Database;
  vault: Vault;
  /** The most lanes that one job has in Redis. */
  laneWindow: number;
  leaseMs: number;
}
