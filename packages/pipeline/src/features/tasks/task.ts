import type { Failure } from "@longline/core";
import type { LeasedTask, StoredJob } from "@longline/store";
import type { Session } from "./session.ts";

/** A leased task, with what its work needs. */
export interface Assignment {
  job: StoredJob;
  task: LeasedTask;
  session: Session;
  /** Aborted when the job is stopped or the worker must go. */
  signal: AbortSignal;
  /** Set when the task keeps killing its workers, and is to end with as little work as will do. */
  givenUp: Failure | undefined;
}
