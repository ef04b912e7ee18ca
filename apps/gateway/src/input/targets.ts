import { setImmediate as yieldToEventLoop } from "node:timers/promises";
import { type InputIssue, LonglineError, parseTargetUrl } from "@longline/core";
import type { Target } from "@longline/pipeline";
import { invalidInput } from "./invalid-input.ts";

// A long list takes a second or more, and other requests must not wait for it.
const URLS_PER_YIELD = 2_000;

/** A parsed URL takes several times the memory of its text, so a long list parses each again when it is needed. */
class LazyTarget implements Target {
  readonly sourceUrl: string;

  constructor(sourceUrl: string) {
    this.sourceUrl = sourceUrl;
  }

  get url(): URL {
    return parseTargetUrl(this.sourceUrl);
  }
}

/** The target that the `url` field names. */
export function readTarget(url: string): Target {
  const target = targetOrProblem(url);
  if (typeof target === "string") throw invalidInput([{ path: ["url"], message: target }], "invalid_url");
  return target;
}

/** Sorts the `urls` field into targets and entries that are not URLs, with an issue for each of those. */
export async function readTargets(urls: unknown[]) {
  const targets: Target[] = [];
  const isLong = urls.length > URLS_PER_YIELD;
  const invalid: string[] = [];
  const issues: InputIssue[] = [];
  for (const [index, url] of urls.entries()) {
    if ((index + 1) % URLS_PER_YIELD === 0) await yieldToEventLoop();
    const target = targetOrProblem(url);
    if (typeof target !== "string") targets.push(isLong ? new LazyTarget(target.sourceUrl) : target);
    else {
      invalid.push(typeof url === "string" ? url : JSON.stringify(url));
      issues.push({ path: ["urls", index], message: target });
    }
  }
  return { targets, invalid, issues };
}

export function targetOrProblem(url: unknown): Target | string {
  if (typeof url !== "string") return "must be a string";
  try {
    return { url: parseTargetUrl(url), sourceUrl: url };
  } catch (error) {
    if (error instanceof LonglineError) return error.message;
    throw error;
  }
}

export function warnOfRepeats(targets: Target[], warnings: string[]): void {
  const repeats = targets.length - new Set(targets.map((target) => target.sourceUrl)).size;
  if (repeats > 0) warnings.push(`Each URL is fetched once, and urls repeats ${repeats} of its entries.`);
}
