import type { Judgment } from "@longline/core";
import type { PageText } from "@longline/llm";
import { type ModelSession, reportable } from "../tasks/session.ts";

export interface Judged {
  judgment?: Judgment;
  warning?: string;
}

// Enough to tell what a new page is about.
const NEW_PAGE_CHARS = 10_000;

/** Formats new text as a diff of added lines, which is what `judgeChange` expects. */
export const asNew = (text: string): string => text.slice(0, NEW_PAGE_CHARS).toWellFormed().replace(/^/gm, "+");

/** A failure is only a warning, as a change is worth reporting without its judgment. */
export async function tryToJudge(session: ModelSession, change: PageText, goal: string): Promise<Judged> {
  try {
    return { judgment: await session.ask((model) => model.judgeChange(change, goal)) };
  } catch (error) {
    const { code, message } = reportable(error);
    return { warning: `The change was not judged (${code}): ${message}` };
  }
}
