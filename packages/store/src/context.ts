import type { Database } from "./database.ts";
import type { Vault } from "./vault.ts";

/** The first argument of every operation. */
export interface Context {
  database: Database;
  vault: Vault;
  leaseMs: number;
}
