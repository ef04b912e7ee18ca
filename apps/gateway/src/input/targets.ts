import { type InputIssue, LonglineError, parseTargetUrl } from "@longline/core";
import type { Target } from "@longline/pipeline";
import { invalidInput } from "./invalid-input.ts";

/** The target that the `url` field names. */
export function readTarget(url: string): Target {
  const target = targetOrProblem(url);
  if (typeof target === "string") throw invalidInput([{ path: ["url"], message: target }], "invalid_url");
  return target;
}

/** Sorts the `urls` field into targets and entries that are not URLs, with an issue for each of those. */
export function readTargets(urls: unknown[]): { targets: Target[]; invalid: string[]; issues: InputIssue[] } {
  const targets: Target[] = [];
  const invalid: string[] = [];
  const issues: InputIssue[] = [];
  for (const [index, url] of urls.entries()) {
    const target = targetOrProblem(url);
    if (typeof target !== "string") targets.push(target);
    else {
      invalid.push(typeof url === "string" ? url : JSON.stringify(url));
      issues.push({ path: ["urls", index], message: target });
    }
  }
  return { targets, invalid, issues };
}

function targetOrProblem(url: unknown): Target | string {
  if (typeof url !== "string") return "must be a string";
  try {
    return { url: parseTargetUrl(url), sourceUrl: url };
  } catch (error) {
    if (error instanceof LonglineError) return error.message;
    throw error;
  }
}
