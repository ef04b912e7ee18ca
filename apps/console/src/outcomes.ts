import { badge, type Tone } from "./parts.ts";

export type Outcome = "ok" | "unchanged" | "blocked" | "httpError" | "lowQuality" | "failed" | "untried";
export type OutcomeCounts = Record<Outcome, number>;

/** `counted` follows a number, as in "3 blocked". */
export const OUTCOMES: Record<Outcome, { tone: Tone; label: string; counted: string; meaning: string }> = {
  ok: { tone: "good", label: "OK", counted: "OK", meaning: "Fit to index" },
  unchanged: {
    tone: "busy",
    label: "Unchanged",
    counted: "unchanged",
    meaning: "As it was in the series' last run, so it has no document",
  },
  blocked: { tone: "bad", label: "Blocked", counted: "blocked", meaning: "The site sent a challenge or a denial" },
  httpError: {
    tone: "bad",
    label: "HTTP error",
    counted: "with an HTTP error",
    meaning: "The site answered with a 4xx or 5xx status",
  },
  lowQuality: {
    tone: "warn",
    label: "Low quality",
    counted: "of low quality",
    meaning: "Thin, a wall, a soft 404 or an app shell",
  },
  failed: { tone: "bad", label: "Failed", counted: "failed", meaning: "No document could be fetched" },
  untried: { tone: "plain", label: "Untried", counted: "untried", meaning: "Left when the job was stopped" },
};

export const OUTCOME_NAMES = Object.keys(OUTCOMES) as Outcome[];

export const outcomeBadge = (outcome: Outcome) => badge(OUTCOMES[outcome].tone, OUTCOMES[outcome].label);
