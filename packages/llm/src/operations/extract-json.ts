import type { JsonRequest } from "@longline/core";
import type { Client } from "../provider/client.ts";
import { createFitter } from "../schema/fit.ts";
import { relax } from "../schema/rewrite.ts";
import type { Made, PageText } from "../types.ts";
import { asJson, askJson, checkStructured } from "./ask-json.ts";
import { mergeJson } from "./merge.ts";
import { readInParts } from "./parts.ts";
import { pageData } from "./prompt.ts";

const RULE =
  "Extract structured data from the page. Leave out what it does not state, or use null where the schema allows.";
const PART_RULE =
  "This is one text of several, and it may hold little or none of what is wanted. An empty answer is then right.";

export async function extractJson(
  client: Client,
  page: PageText,
  { isPartial, ...request }: JsonRequest & { isPartial?: boolean },
): Promise<Made<unknown>> {
  const relaxed = request.schema && relax(request.schema);
  const schema = isPartial ? relaxed : request.schema;
  const needsAll = (isWhole: boolean) => isWhole && !isPartial;
  const checkWhole = schema ? createFitter(schema).fit : checkStructured;
  let fitPart: typeof checkWhole | undefined;
  const checkPart = (value: unknown) => {
    fitPart ??= relaxed && !isPartial ? createFitter(relaxed).fit : checkWhole;
    return value === null ? [] : fitPart(value);
  };

  const { value: values, warnings } = await readInParts(client, page, {
    brief: (text, isWhole) =>
      asJson(
        {
          operation: "extract",
          rules: needsAll(isWhole) ? [RULE] : [RULE, PART_RULE],
          preferences: request.systemPrompt,
          data: pageData(page.url, text),
          request: request.prompt || "Extract what the schema describes.",
        },
        isWhole ? schema : relaxed,
      ),
    read: async (brief, isWhole) => ({
      isWhole,
      value: await askJson(client, brief, needsAll(isWhole) ? checkWhole : checkPart),
    }),
  });
  if (values[0].isWhole) return { value: values[0].value, warnings };
  if (isPartial && values.every(({ value }) => value === null)) return { value: null, warnings };

  const parts = values.map(({ value }) => ({ url: page.url, value }));
  const merged = await mergeJson(client, parts, { ...request, schema }, "parts of the page");
  return { value: merged.value.data, warnings: [...warnings, ...merged.warnings] };
}
