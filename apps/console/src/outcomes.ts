import { count, number } from "./format.ts";
import { badge, type Tone } from "./parts.ts";

export type Outcome = "ok" | "unchanged" | "blocked" | "httpError" | "lowQuality" | "failed" | "untried";
export type OutcomeCounts = Record<Outcome, number>;

export const OUTCOMES: Record<Outcome, { tone: Tone; label: string; meaning: string }> = {
  ok: { tone: "good", label: "OK", meaning: "Fit to index" },
  unchanged: {
    tone: "busy",
    label: "Unchanged",
    meaning: "As it was in the series' last run, so it has no document",
  },
  blocked: { tone: "bad", label: "Blocked", meaning: "The site sent a challenge or a denial" },
  httpError: {
    tone: "bad",
    label: "HTTP error",
    meaning: "The site answered with a 4xx or 5xx status",
  },
  lowQuality: {
    tone: "warn",
    label: "Low quality",
    meaning: "Thin, a wall, a soft 404 or an app shell",
  },
  failed: { tone: "bad", label: "Failed", meaning: "No document could be fetched" },
  untried: { tone: "plain", label: "Untried", meaning: "Left when the job was stopped" },
};

export const OUTCOME_NAMES = Object.keys(OUTCOMES) as Outcome[];

export const outcomeBadge = (outcome: Outcome) => badge(OUTCOMES[outcome].tone, OUTCOMES[outcome].label);

export const counted = (outcome: Outcome, pages: number) =>
  outcome === "httpError" ? count(pages, "HTTP error") : `${number(pages)} ${OUTCOMES[outcome].label.toLowerCase()}`;
