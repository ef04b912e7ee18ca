import type { Judgment } from "@longline/core";
import { z } from "zod";
import type { Client } from "../provider/client.ts";
import type { Made, PageText } from "../types.ts";
import { asJson, askJson } from "./ask-json.ts";
import { readInParts } from "./parts.ts";
import { pageData } from "./prompt.ts";

const CONFIDENCES = ["high", "medium", "low"] as const;
const JUDGMENT = z.object({
  meaningful: z.boolean(),
  confidence: z.enum(CONFIDENCES),
  reason: z.string(),
  meaningfulChanges: z
    .array(
      z.object({
        type: z.enum(["added", "removed", "changed"]),
        before: z.string().nullable().default(null),
        after: z.string().nullable().default(null),
        reason: z.string(),
      }),
    )
    .default([]),
}) satisfies z.ZodType<Judgment>;
const JUDGMENT_SCHEMA = z.toJSONSchema(JUDGMENT);

const RULES = [
  "A page has changed, or is new. The change is given as a unified diff, or as fields with their previous and current values.",
  "Judge whether it matters to the user's goal, and list the changes that do. Dates of visits, counters and advertisements rarely do.",
];

export async function judgeChange(client: Client, change: PageText, goal: string): Promise<Made<Judgment>> {
  const { value: judgments, warnings } = await readInParts(client, change, {
    brief: (text) =>
      asJson(
        {
          operation: "judge",
          rules: RULES,
          data: pageData(change.url, text, "The change"),
          request: `The goal: ${goal}`,
        },
        JUDGMENT_SCHEMA,
      ),
    read: async (brief) => JUDGMENT.parse(await askJson(client, brief, problemsOf)),
  });
  // If any part matters, the most confident such part decides. If none does, the least confident part decides.
  const bySureness = judgments.toSorted(
    (a, b) => CONFIDENCES.indexOf(a.confidence) - CONFIDENCES.indexOf(b.confidence),
  );
  const deciding = bySureness.find(({ meaningful }) => meaningful) ?? bySureness.at(-1) ?? judgments[0];
  return { value: { ...deciding, meaningfulChanges: judgments.flatMap((one) => one.meaningfulChanges) }, warnings };
}

function problemsOf(value: unknown): string[] {
  return JUDGMENT.safeParse(value).error?.issues.map(({ path, message }) => `/${path.join("/")}: ${message}`) ?? [];
}
