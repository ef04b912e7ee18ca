/** Whether a page is the content that was asked for, or something else, such as a block page or a login form. */
export type Quality = "ok" | "thin" | "blocked" | "loginWall" | "consentWall" | "soft404" | "appShell" | "httpError";

/** What became of a URL. Every URL of a job has exactly one. */
export const OUTCOMES = ["ok", "unchanged", "blocked", "httpError", "lowQuality", "failed", "untried"] as const;
export type Outcome = (typeof OUTCOMES)[number];
export type OutcomeCounts = Record<Outcome, number>;

export type DocumentOutcome = Extract<Outcome, "ok" | "blocked" | "httpError" | "lowQuality">;
/** An untried URL has no result, so it is never stored. */
export type StoredOutcome = Exclude<Outcome, "untried">;

export const RETRIABLE_OUTCOMES = ["blocked", "httpError", "lowQuality", "failed", "untried"] as const;
export type RetriableOutcome = (typeof RETRIABLE_OUTCOMES)[number];

export function outcomeOfDocument({ statusCode, quality }: { statusCode: number; quality: Quality }): DocumentOutcome {
  if (quality === "blocked") return "blocked";
  if (statusCode >= 400) return "httpError";
  return quality === "ok" ? "ok" : "lowQuality";
}

/** An error page is never `ok`, however much text it has. */
export const qualityAt = (statusCode: number, quality: Quality): Quality =>
  statusCode >= 400 && quality === "ok" ? "httpError" : quality;
