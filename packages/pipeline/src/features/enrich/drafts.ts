import type { Document } from "@longline/core";
import { type BaselineWrite, type FinishedDraft, packDocument, type StoredJob } from "@longline/store";
import { batchCalls } from "../../runtime/batch-calls.ts";
import type { Runtime } from "../../runtime/runtime.ts";
import { signalCommit, wakeWorkers } from "../../runtime/wake.ts";
import { compareWithBaseline } from "../changes/compare.ts";
import { failingSession } from "../tasks/session.ts";
import { commitTask } from "../tasks/storing.ts";
import type { TaskContext } from "../tasks/task.ts";
import { enrich } from "./enrich.ts";

type Draft = Pick<TaskContext, "job" | "task" | "session" | "givenUp">;

export const MODEL_TOO_LATE = {
  code: "llm_timeout",
  message: "The request's timeout came before the model had answered. Raise timeout, or use a batch.",
} as const;

async function complete(
  { store }: Runtime<"baselines">,
  { job, task, session, givenUp }: Draft,
): Promise<FinishedDraft> {
  const draft = JSON.parse(task.json) as Document;
  const { scrape } = job.spec;
  let baseline: BaselineWrite | undefined;

  async function compare() {
    const fetched = { teamId: job.teamId, scrape, document: draft, seenAt: task.createdAt, givenUp };
    const compared = await compareWithBaseline(store, session, fetched);
    baseline = compared.baseline;
    return compared.tracking;
  }

  const document = await enrich(draft, scrape, session, scrape.changes && compare);
  const tokens = session.usage()?.totalTokens ?? 0;
  const isIncomplete = document.formatErrors !== undefined;
  return { task, document: await packDocument(document), tokens, isIncomplete, baseline };
}

/** False when the job has ended. */
async function commit(runtime: Runtime<"tasks">, jobId: string, drafts: FinishedDraft[]): Promise<boolean> {
  const committed = await runtime.store.tasks.commitDrafts(jobId, drafts);
  if (!committed) return false;
  signalCommit(runtime, jobId, committed);
  await wakeWorkers(runtime, committed.ready);
  return true;
}

/** Completes a draft and stores it, together with those of its job that are ready by then. */
export function createDraftFinisher(runtime: Runtime<"tasks" | "baselines">): (draft: TaskContext) => Promise<void> {
  const store = batchCalls<FinishedDraft, boolean>(async (drafts) => {
    const isStored = await commit(runtime, drafts[0].task.jobId, drafts);
    return drafts.map(() => isStored);
  });
  return async (draft) => {
    const finished = await complete(runtime, draft);
    await commitTask(draft.signal, () => store(draft.job.id, finished));
  };
}

/**
 * For a caller whose time is up: stores the job's drafts without the model's formats, each with an error that says why.
 */
export async function settleDrafts(runtime: Runtime<"tasks" | "baselines">, job: StoredJob): Promise<void> {
  const tasks = await runtime.store.tasks.takeOverDrafts(job.id);
  const drafts = tasks.map((task) =>
    complete(runtime, { job, task, session: failingSession(MODEL_TOO_LATE), givenUp: undefined }),
  );
  if (drafts.length > 0) await commit(runtime, job.id, await Promise.all(drafts));
}
