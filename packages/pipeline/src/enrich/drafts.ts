import type { Document } from "@longline/core";
import { type BaselineWrite, type FinishedDraft, packDocument, type StoredJob } from "@longline/store";
import { compareWithBaseline } from "../changes/compare.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { failingSession } from "../tasks/session.ts";
import type { Assignment } from "../tasks/task.ts";
import { signalCommit } from "../wake.ts";
import { gather } from "../worker/gather.ts";
import { enrich } from "./enrich.ts";

type Draft = Pick<Assignment, "job" | "task" | "session" | "givenUp">;

export const OUT_OF_TIME = {
  code: "llm_timeout",
  message: "The request's timeout came before the model had answered. Raise timeout, or use a batch.",
} as const;

async function complete({ store }: Runtime, { job, task, session, givenUp }: Draft): Promise<FinishedDraft> {
  const draft = JSON.parse(task.json) as Document;
  const { scrape } = job.spec;
  let baseline: BaselineWrite | undefined;

  async function compare() {
    const sighting = { teamId: job.teamId, scrape, document: draft, seenAt: task.createdAt, givenUp };
    const compared = await compareWithBaseline(store, session, sighting);
    baseline = compared.baseline;
    return compared.tracking;
  }

  const document = await enrich(draft, scrape, session, scrape.changes && compare);
  return { task, document: await packDocument(document), tokens: session.usage()?.totalTokens ?? 0, baseline };
}

async function commit(runtime: Runtime, jobId: string, drafts: FinishedDraft[]): Promise<void> {
  const committed = await runtime.store.commitDrafts(jobId, drafts);
  signalCommit(runtime, jobId, committed);
}

/** Completes a draft and stores it, together with those of its job that are ready by then. */
export function createDraftFinisher(runtime: Runtime): (draft: Draft) => Promise<void> {
  const store = gather<FinishedDraft, void>(async (drafts) => {
    await commit(runtime, drafts[0].task.jobId, drafts);
    return [];
  });
  return async (draft) => store(draft.job.id, await complete(runtime, draft));
}

/** For a caller whose time is up: pages that only wait for a model are stored as they are, and say why. */
export async function settleDrafts(runtime: Runtime, job: StoredJob): Promise<void> {
  const tasks = await runtime.store.seizeDrafts(job.id);
  const drafts = tasks.map((task) =>
    complete(runtime, { job, task, session: failingSession(OUT_OF_TIME), givenUp: undefined }),
  );
  if (drafts.length > 0) await commit(runtime, job.id, await Promise.all(drafts));
}
