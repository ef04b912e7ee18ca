import { type JsonRequest, LonglineError } from "@longline/core";
import type { Client } from "../provider/client.ts";
import { createFitter } from "../schema/fit.ts";
import { estimateTokens } from "../text/tokens.ts";
import type { Made, Merged } from "../types.ts";
import { listSome, shorten } from "../values.ts";
import { asJson, askJson, checkStructured, misfit } from "./ask-json.ts";
import { combine, type Part, traceSources } from "./combine.ts";
import { type Brief, writePrompt } from "./prompt.ts";

const RULE = "The data was extracted from several texts. Make one value of it that keeps every fact and repeats none.";

/** The model is asked only when joining the parts is not enough. */
export async function mergeJson(
  client: Client,
  parts: Part[],
  request: JsonRequest,
  partsName = "pages",
): Promise<Made<Merged>> {
  const { schema } = request;
  const combined = combine(parts.map(({ value }) => value));
  const empty = schema?.type === "array" ? [] : !schema || schema.type === "object" ? {} : null;
  const joined = combined.data ?? empty;
  const disputed = listSome(combined.disputed.map((path) => shorten(path, 80)));
  const made = (data: unknown, warnings: string[]) => ({
    value: { data, sources: traceSources(data, parts) },
    warnings,
  });
  const disagreement = (outcome: string) => (disputed ? [`The ${partsName} disagree on ${disputed}. ${outcome}`] : []);
  const firstWins = disagreement("The first value was kept.");

  /** Undefined when the prompt does not fit in the context window. */
  function briefOf(data: Brief["data"]): Brief | undefined {
    const wanted = request.prompt
      ? `The data was extracted for this request: ${request.prompt}`
      : "Give the merged value.";
    const brief = asJson(
      { operation: "merge", rules: [RULE], preferences: request.systemPrompt, data, request: wanted },
      schema,
    );
    return client.roomBeside(writePrompt({ ...brief, data: [] })) >= estimateTokens(JSON.stringify(data))
      ? brief
      : undefined;
  }

  if (schema) {
    const fitter = createFitter(schema);
    const problems = fitter.complete(joined);
    if (problems.length === 0) return made(joined, firstWins);
    const brief = briefOf([
      { label: "The data", text: JSON.stringify(joined) },
      { label: "Where it does not fit the schema", text: listSome(problems, "\n") },
    ]);
    // If no page gave any data, a model could only invent what is missing.
    if (!brief || Object.keys(traceSources(joined, parts)).length === 0) throw misfit(problems);
    const repaired = await askJson(client, brief, fitter.fit, 1);
    return made(repaired, [
      ...firstWins,
      `The model reshaped what the ${partsName} gave, as ${listSome(problems, "; ", 3)}.`,
    ]);
  }

  const brief = disputed && briefOf([{ label: "What each text gave", text: JSON.stringify(parts) }]);
  if (!brief) return made(joined, firstWins);
  try {
    return made(await askJson(client, brief, checkStructured, 1), disagreement("The model merged them."));
  } catch (error) {
    if (!(error instanceof LonglineError) || !error.code.startsWith("llm_")) throw error;
    return made(joined, [...firstWins, `The model could not merge them. ${error.message}`]);
  }
}
