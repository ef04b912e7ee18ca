import type { ModelProvider } from "@longline/core";
import type { ModelConfig } from "../types.ts";

interface ModelFacts {
  contextTokens: number;
  /** The highest limit on output that a request asks for. */
  outputTokens: number;
  price: ModelConfig["price"];
  isListed: boolean;
}

type Row = [ids: string[], contextTokens: number, inputUsd: number, outputUsd: number];

// List prices for a million tokens in November 2026. Where long prompts cost more, the context window is cut to the
// cheaper range.
const OPENAI: Row[] = [
  [["gpt-4.1", "gpt-4.1-2025-04-14"], 1_000_000, 2, 8],
  [["gpt-4.1-mini", "gpt-4.1-mini-2025-04-14"], 1_000_000, 0.4, 1.6],
  [["gpt-4o", "gpt-4o-2024-08-06", "gpt-4o-2024-11-20"], 128_000, 2.5, 10],
  [["gpt-4o-mini", "gpt-4o-mini-2024-07-18"], 128_000, 0.15, 0.6],
  [["gpt-5", "gpt-5-2025-08-07"], 272_000, 1.25, 10],
  [["gpt-5-mini", "gpt-5-mini-2025-08-07"], 272_000, 0.25, 2],
  [["gpt-5-nano", "gpt-5-nano-2025-08-07"], 272_000, 0.05, 0.4],
];
const ANTHROPIC: Row[] = [
  [["claude-haiku-4-5", "claude-haiku-4-5-20251001"], 200_000, 1, 5],
  [["claude-sonnet-4-5", "claude-sonnet-4-5-20250929", "claude-sonnet-4-6"], 200_000, 3, 15],
  [["claude-opus-4-5", "claude-opus-4-5-20251101", "claude-opus-4-6"], 200_000, 5, 25],
];
const LISTED: Partial<Record<ModelProvider, Row[]>> = {
  anthropic: ANTHROPIC,
  openai: OPENAI,
  "openai-responses": OPENAI,
};

const UNKNOWN_CONTEXT_TOKENS = 32_000;
/** Every listed model can write this much, and more would rarely come within a request's time. */
const LISTED_OUTPUT_TOKENS = 16_384;
const UNKNOWN_OUTPUT_TOKENS = 8_000;

export function factsOf(config: ModelConfig): ModelFacts {
  const row = LISTED[config.provider]?.find(([ids]) => ids.includes(config.name));
  const contextTokens = config.contextTokens ?? row?.[1] ?? UNKNOWN_CONTEXT_TOKENS;
  const usual = Math.min(row ? LISTED_OUTPUT_TOKENS : UNKNOWN_OUTPUT_TOKENS, contextTokens / 4);
  return {
    contextTokens,
    outputTokens: Math.ceil(Math.min(config.outputTokens ?? usual, contextTokens / 2)),
    price: config.price ?? (row && { input: row[2], output: row[3] }),
    isListed: row !== undefined,
  };
}
