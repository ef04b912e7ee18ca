import { setTimeout as sleep } from "node:timers/promises";
import { type LlmUsage, LonglineError } from "@longline/core";
import { estimateTokens } from "../text/tokens.ts";
import type { CallOptions, ModelConfig } from "../types.ts";
import { factsOf } from "./catalogue.ts";
import { exchange, type Reply } from "./exchange.ts";
import { isCuredBy, ModelFault } from "./faults.ts";
import type { Prompt } from "./sdk.ts";

export interface Client {
  /** Tries again after transient errors. */
  ask(prompt: Prompt): Promise<Reply>;
  /** How many tokens of data fit in the window beside this prompt and the answer. */
  roomBeside(prompt: Prompt): number;
  usage(): LlmUsage | undefined;
}

const MAX_PAUSE_MS = 60_000;
const MOST_TURNS_MISSED = 20;
const LEAST_OUTPUT_TOKENS = 1_000;
/** The share of the context window that is left free for wrong estimates, and for the error list in a second try. */
const SPARE_SHARE = 0.1;

export function createClient(config: ModelConfig, options: CallOptions): Client {
  const { signal, deadlineAt } = options;
  const stopping = options.noMoreRequests ? AbortSignal.any([signal, options.noMoreRequests]) : signal;
  const facts = factsOf(config);
  // The same page should give the same answer, but many newer hosted models refuse a temperature.
  const takesTemperature = facts.isListed || config.provider === "deepseek" || config.provider === "openai-compatible";
  const used = { inputTokens: 0, outputTokens: 0 };
  let outputTokens = facts.outputTokens;
  let needsPlain = false;
  let lastCall: Promise<unknown> = Promise.resolve();

  const msLeft = () => (deadlineAt ? deadlineAt.getTime() - Date.now() : Number.POSITIVE_INFINITY);

  async function attempt(prompt: Prompt, isPlain: boolean): Promise<Reply | LonglineError> {
    stopping.throwIfAborted();
    const limitMs = Math.min(options.timeoutMs, msLeft());
    if (limitMs <= 0) throw pastDeadline();
    const clock = new AbortController();
    const timer = setTimeout(() => clock.abort(), limitMs);
    const { outcome: got, ...tokens } = await exchange(config, {
      ...prompt,
      json: isPlain ? undefined : prompt.json,
      temperature: takesTemperature && !isPlain ? 0 : undefined,
      outputTokens,
      signal: AbortSignal.any([signal, clock.signal]),
      fetch: options.fetch,
    }).finally(() => clearTimeout(timer));
    used.inputTokens += tokens.inputTokens;
    used.outputTokens += tokens.outputTokens;
    if (got instanceof LonglineError) signal.throwIfAborted();

    const isLate = got instanceof LonglineError && clock.signal.aborted;
    const outcome = isLate ? new ModelFault("llm_timeout", `The model did not answer within ${limitMs} ms.`) : got;
    options.onAttempt?.({ outcome: outcome instanceof LonglineError ? outcome.code : "ok", ...tokens });
    if (isLate && limitMs < options.timeoutMs) throw pastDeadline();
    return outcome;
  }

  async function ask(prompt: Prompt): Promise<Reply> {
    let isPlain = needsPlain;
    let answered = options.answered?.();
    for (let failures = 0, turnsMissed = 0; ; ) {
      const outcome = await attempt(prompt, isPlain);
      if (!(outcome instanceof LonglineError)) {
        needsPlain = isPlain;
        return outcome;
      }
      if (isCuredBy(outcome, "less_output") && outputTokens > LEAST_OUTPUT_TOKENS) {
        outputTokens = Math.max(LEAST_OUTPUT_TOKENS, Math.floor(outputTokens / 2));
      } else if (isCuredBy(outcome, "plainer") && !isPlain && (prompt.json || /temperature/.test(outcome.message))) {
        isPlain = true;
      } else {
        const answeredBefore = answered;
        answered = options.answered?.();
        const isBusy =
          outcome.code === "llm_rate_limited" && answered !== answeredBefore && turnsMissed < MOST_TURNS_MISSED;
        if (isBusy) turnsMissed++;
        else if (!outcome.transient || ++failures >= options.attempts) throw outcome;
        await pauseAfter(outcome, failures + turnsMissed);
      }
    }
  }

  /** Throws the failure when the pause would be too long to be of use. */
  async function pauseAfter(failure: LonglineError, failures: number): Promise<void> {
    const backOffMs = Math.min(MAX_PAUSE_MS, options.retryBaseMs * 2 ** (failures - 1) * (1 + Math.random() / 2));
    const ms = (failure instanceof ModelFault ? failure.retryAfterMs : undefined) ?? backOffMs;
    if (ms > MAX_PAUSE_MS || ms >= msLeft()) throw failure;
    await sleep(ms, undefined, { signal: stopping }).catch(() => stopping.throwIfAborted());
  }

  return {
    ask(prompt) {
      const call = lastCall.then(() => ask(prompt));
      lastCall = call.catch(() => undefined);
      return call;
    },
    roomBeside({ system, user, json }) {
      const taken = estimateTokens(system + user + JSON.stringify(json ?? ""));
      return Math.floor(facts.contextTokens * (1 - SPARE_SHARE)) - outputTokens - taken;
    },
    usage() {
      const totalTokens = used.inputTokens + used.outputTokens;
      if (totalTokens === 0) return undefined;
      const { price } = facts;
      const cost = price && (used.inputTokens * price.input + used.outputTokens * price.output) / 1e6;
      const priced = cost !== undefined && { estimatedCostUsd: Number(cost.toFixed(9)) };
      return { ...used, totalTokens, ...priced, model: config.name, provider: config.provider };
    },
  };
}

function pastDeadline(): LonglineError {
  return new LonglineError("llm_timeout", "The request's time ran out before the model answered. Raise its timeout.");
}
