import { DEFAULT_SCRAPE_OPTIONS, LonglineError, type ScrapeOptions } from "@longline/core";
import { awaitEnd, errorOf } from "../../jobs/await-end.ts";
import { erase } from "../../jobs/keep-nothing.ts";
import { submit } from "../../jobs/submit.ts";
import type { Caller } from "../../jobs/types.ts";
import type { Runtime } from "../../runtime/runtime.ts";
import { MODEL_TOO_LATE } from "../enrich/drafts.ts";
import type { Answered, Questions } from "./questions.ts";

export type AskOptions = Pick<ScrapeOptions, "llm" | "hidesMarkdown" | "timeoutMs" | "zeroDataRetention">;

/** Of a request's options, those that also hold for a question that is not about its pages. */
export const modelOnly = ({ llm, zeroDataRetention }: ScrapeOptions) => ({ llm: { own: llm?.own }, zeroDataRetention });

/**
 * Queues a question like any other work for a model, and waits for the answer. Nothing is kept, unless there is an
 * answer and a repeat of the request is to get it too.
 */
export async function askModel<Kind extends keyof Questions>(
  runtime: Runtime<"jobs" | "results" | "scrapes">,
  question: { kind: Kind } & Questions[Kind]["given"],
  { llm, hidesMarkdown, timeoutMs, zeroDataRetention }: AskOptions,
  asker: Caller,
): Promise<Answered<Questions[Kind]["gives"]>> {
  const deadline = performance.now() + timeoutMs;
  const caller = forStage(asker, "ask", zeroDataRetention);
  const scrape = { ...DEFAULT_SCRAPE_OPTIONS, llm, hidesMarkdown, zeroDataRetention: !caller.idempotency };
  const spec = { url: null, scrape, crawl: null, maxConcurrency: null };
  const task = { state: question, needs: "model" as const };
  const id = await submit(runtime, { kind: "ask", spec, pages: [], task, deadlineMs: timeoutMs }, caller);

  let isKept = false;
  try {
    const job = await awaitEnd(runtime, id, caller, { deadline, timeoutMessage: MODEL_TOO_LATE.message });
    if (job.failure?.code === "timeout") throw new LonglineError(MODEL_TOO_LATE.code, MODEL_TOO_LATE.message);
    const error = await errorOf(runtime, job);
    if (error) throw error;
    isKept = caller.idempotency !== undefined;
    return (await runtime.store.results.readOutput(id)) as Answered<Questions[Kind]["gives"]>;
  } finally {
    if (!isKept) await erase(runtime, id);
  }
}

/** The caller of one of the jobs that a request makes on its way, each of which needs an idempotency key of its own. */
export function forStage({ idempotency, ...caller }: Caller, stage: string, retainsNothing = false): Caller {
  if (!idempotency || retainsNothing) return caller;
  return { ...caller, idempotency: { ...idempotency, route: `${idempotency.route} ${stage}` } };
}
