import { type ErrorCode, type Failure, failureOf, type LlmUsage, LonglineError } from "@longline/core";
import type { Made, Model } from "@longline/llm";

/** One task's use of a model, which is opened when it is first needed. */
export interface ModelSession {
  /** Gives the value, and keeps its warnings. */
  ask<Value>(question: (model: Model) => Promise<Made<Value>>): Promise<Value>;
  warnings: string[];
  usage(): LlmUsage | undefined;
}

// These errors concern one answer. After any other, the session's next question would fail in the same way.
const ABOUT_ONE_ANSWER: ErrorCode[] = ["llm_invalid_output", "llm_truncated", "llm_refused", "llm_rejected"];

export function createModelSession(open: () => Promise<Model>): ModelSession {
  const warnings: string[] = [];
  let model: Model | undefined;
  let fatal: unknown;
  return {
    warnings,
    usage: () => model?.usage(),
    async ask(question) {
      if (fatal) throw fatal;
      try {
        model ??= await open();
        const made = await question(model);
        warnings.push(...made.warnings);
        return made.value;
      } catch (error) {
        if (!(error instanceof LonglineError && ABOUT_ONE_ANSWER.includes(error.code))) fatal = error;
        throw error;
      }
    },
  };
}

/** For a task that has to end without a model. */
export const failingSession = ({ code, message }: Failure): ModelSession =>
  createModelSession(() => Promise.reject(new LonglineError(code, message)));

/**
 * The failure to show to the user. An outage of ours, a bug or an abort is rethrown, so that the task is tried again.
 */
export function reportable(error: unknown): Failure {
  if (error instanceof LonglineError && error.code !== "unavailable") return failureOf(error);
  throw error;
}
