import type { Failure } from "@longline/core";
import type { LeasedTask, StoredJob } from "@longline/store";
import type { ModelSession } from "./session.ts";

/** A leased task, with what its work needs. */
export interface TaskContext {
  job: StoredJob;
  task: LeasedTask;
  session: ModelSession;
  /** Aborted when the job is stopped or the worker must go. */
  signal: AbortSignal;
  /** Set when the task has crashed too often. It must then end with this failure, doing as little work as it can. */
  givenUp: Failure | undefined;
}
