import { cleanText, type LonglineError, type ModelProvider } from "@longline/core";
import type { ModelConfig } from "../types.ts";
import { isRecord, parseJson } from "../values.ts";
import { endpointOf } from "./endpoint.ts";
import { faultOfAnswer, faultOfConnection, ModelFault } from "./faults.ts";
import { quote } from "./scrub.ts";
import { type Generation, generate, type SdkResult } from "./sdk.ts";

export interface Reply {
  text: string;
  /** The answer reached the limit on output tokens. */
  isCut: boolean;
}

interface Exchanged {
  outcome: Reply | LonglineError;
  inputTokens: number;
  outputTokens: number;
}

const KEY_HEADERS: Partial<Record<ModelProvider, string>> = { anthropic: "x-api-key", azure: "api-key" };

/** One request. A failure is returned, as it may have used tokens too. */
export async function exchange(config: ModelConfig, generation: Generation): Promise<Exchanged> {
  const endpoint = endpointOf(config);
  const key = config.apiKey?.trim() || undefined;
  const failed = (outcome: LonglineError) => ({ outcome, inputTokens: 0, outputTokens: 0 });
  if (key && /[^ -~]/.test(key)) {
    return failed(new ModelFault("llm_unauthorized", "The API key holds characters that no key has. Copy it again."));
  }
  // Kept here, as the SDK wraps what its `fetch` throws.
  const seen: { isSent?: true; fault?: LonglineError; body?: unknown } = {};

  async function send(_: unknown, init?: RequestInit): Promise<Response> {
    seen.isSent = true;
    try {
      const headers = withKey(new Headers(init?.headers), config.provider, key);
      const answer = await generation.fetch(endpoint.href, { ...init, headers, redirect: "manual" });
      const body = parseJson(await answer.text());
      seen.body = body;
      // Some gateways report errors with a 200.
      if (!answer.ok || (isRecord(body) && body.error))
        seen.fault = faultOfAnswer(answer.status, answer.headers, body, key);
      // The SDK insists on Anthropic's usage, which proxies may leave out.
      else if (config.provider === "anthropic" && isRecord(body)) body.usage ??= { input_tokens: 0, output_tokens: 0 };
    } catch (error) {
      seen.fault = faultOfConnection(error, endpoint);
    }
    if (seen.fault) throw seen.fault;
    return Response.json(seen.body ?? null);
  }

  try {
    const result = await generate(config, endpoint, { ...generation, fetch: send });
    const count = (tokens: number | undefined) => Math.max(0, Math.round(tokens ?? 0));
    return {
      outcome: outcomeOf(result, seen.body, key),
      inputTokens: count(result.usage.inputTokens.total),
      outputTokens: count(result.usage.outputTokens.total),
    };
  } catch {
    if (seen.fault) return failed(seen.fault);
    if (!seen.isSent) {
      return failed(
        new ModelFault("llm_rejected", `The request cannot be put in the protocol of ${config.provider}.`, ["plainer"]),
      );
    }
    const what =
      seen.body === undefined
        ? "something that is not JSON"
        : `JSON that holds no answer in the protocol of ${config.provider}`;
    return failed(
      new ModelFault("llm_unavailable", `${endpoint.host} answered with ${what}. Check the provider and the base URL.`),
    );
  }
}

function withKey(headers: Headers, provider: ModelProvider, key: string | undefined): Record<string, string> {
  const name = KEY_HEADERS[provider];
  if (key) headers.set(name ?? "authorization", name ? key : `Bearer ${key}`);
  else headers.delete(name ?? "authorization");
  return Object.fromEntries(headers);
}

function outcomeOf(
  { content, finishReason }: SdkResult,
  body: unknown,
  key: string | undefined,
): Reply | LonglineError {
  const text = cleanText(content.map((part) => (part.type === "text" ? part.text : "")).join(""));
  const refusal = refusalIn(body);
  if (refusal || finishReason.unified === "content-filter") {
    const words = quote(refusal ?? text, key);
    return new ModelFault(
      "llm_refused",
      `The model, or its provider's filter, declined to answer.${words && ` It said: "${words}"`}`,
    );
  }
  if (finishReason.unified === "error" || finishReason.raw === "error") {
    return new ModelFault("llm_unavailable", "The model's provider broke off its answer. Try again later.");
  }
  return { text, isCut: finishReason.unified === "length" };
}

/** Of the providers that speak Chat Completions, only OpenAI's own reads this field. */
function refusalIn(body: unknown): string | undefined {
  const choice: unknown = isRecord(body) && Array.isArray(body.choices) && body.choices[0];
  const refusal = isRecord(choice) && isRecord(choice.message) && choice.message.refusal;
  return typeof refusal === "string" && refusal ? refusal : undefined;
}
