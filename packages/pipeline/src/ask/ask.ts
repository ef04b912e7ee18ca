import { DEFAULT_SCRAPE_OPTIONS, type EnrichOptions, LonglineError } from "@longline/core";
import { OUT_OF_TIME } from "../enrich/drafts.ts";
import { awaitEnd, errorOf } from "../jobs/await-end.ts";
import { keepingNothing } from "../jobs/keep-nothing.ts";
import { submit } from "../jobs/submit.ts";
import type { Caller } from "../jobs/types.ts";
import type { Runtime } from "../runtime/runtime.ts";
import type { Answered, Questions } from "./questions.ts";

/** Queues a question like any other work for a model, and waits for the answer. Nothing of either is kept. */
export function askModel<Kind extends keyof Questions>(
  runtime: Runtime,
  question: { kind: Kind } & Questions[Kind]["given"],
  { llm, hidesMarkdown, timeoutMs }: EnrichOptions & { timeoutMs: number },
  caller: Caller,
): Promise<Answered<Questions[Kind]["gives"]>> {
  const deadline = performance.now() + timeoutMs;
  const scrape = { ...DEFAULT_SCRAPE_OPTIONS, llm, hidesMarkdown, zeroDataRetention: true };
  return keepingNothing(runtime, scrape, caller, async (waiter) => {
    const spec = { url: null, scrape, crawl: null, maxConcurrency: null };
    const task = { state: question, needsModel: true };
    const id = await submit(runtime, { kind: "ask", spec, pages: [], task, deadlineMs: timeoutMs }, waiter);
    const job = await awaitEnd(runtime, id, waiter, { deadline, timeoutMessage: OUT_OF_TIME.message });
    if (job.failure?.code === "timeout") throw new LonglineError(OUT_OF_TIME.code, OUT_OF_TIME.message);
    const error = await errorOf(runtime, job);
    if (error) throw error;
    return (await runtime.store.readOutput(id)) as Answered<Questions[Kind]["gives"]>;
  });
}
