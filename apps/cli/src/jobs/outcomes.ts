import type { CustomId, Outcome, Outcomes, RetryOutcome } from "@longline/client";

export const RETRY_OUTCOMES: RetryOutcome[] = ["blocked", "httpError", "lowQuality", "failed", "untried"];
export const OUTCOMES: Outcome[] = ["ok", "unchanged", ...RETRY_OUTCOMES];

/** What a document of /v2 and a row of an export have in common. An outdated server gives no `outcome`. */
export interface Result {
  markdown?: string | undefined;
  warning?: string | undefined;
  error?: string | undefined;
  errorCode?: string | undefined;
  metadata?: { outcome?: Outcome; customId?: CustomId; statusCode?: number; quality?: unknown; url?: unknown };
}

export interface Assessment {
  outcome: Outcome;
  /** `doubtful` content seems to be a wall or the like, but may be the page. */
  content: "usable" | "doubtful" | "none";
  isFailure: boolean;
  /** What to tell the user. */
  note?: string;
}

function outcomeOf({ errorCode, metadata = {} }: Result): Outcome {
  const { outcome, statusCode = 0, quality = "ok" } = metadata;
  if (outcome && OUTCOMES.includes(outcome)) return outcome;
  if (errorCode !== undefined) return "failed";
  if (quality === "blocked") return "blocked";
  if (statusCode >= 400) return "httpError";
  return quality === "ok" ? "ok" : "lowQuality";
}

/** Decides what a command does with a result, so that all commands agree. */
export function assess(result: Result, kind: "scrape" | "batch" | "crawl"): Assessment {
  const { markdown, warning, error = "It gave no page.", errorCode, metadata } = result;
  const outcome = outcomeOf(result);
  const failure = (note: string): Assessment => ({ outcome, content: "none", isFailure: true, note });

  if (outcome === "ok") return { outcome, content: "usable", isFailure: false };
  if (outcome === "unchanged" || outcome === "untried") return { outcome, content: "none", isFailure: false };
  // A URL that robots.txt forbids is no failure in a crawl. In a batch it is, as the user named that URL.
  if (errorCode === "robots_disallowed") {
    return { ...failure("Skipped, as robots.txt asks."), isFailure: kind !== "crawl" };
  }
  if (errorCode !== undefined || outcome === "failed") return failure(error);

  const { statusCode = 0, quality } = metadata ?? {};
  const status = statusCode >= 400 ? `The site answered with status ${statusCode}.` : undefined;
  if (outcome === "httpError") return failure(status ?? error);
  // The warning names the status too.
  if (outcome === "blocked") return failure(warning ?? [status, "The site blocked the request."].join(" ").trim());

  const note = warning ?? "The page seems to lack its content.";
  // A page that is only short is most likely what was asked for.
  if (quality === "thin" && markdown?.trim() !== "") return { outcome, content: "usable", isFailure: false, note };
  return { ...failure(note), content: "doubtful" };
}

/** Such as "1,200 ok, 3 blocked". */
export const listOutcomes = (outcomes: Outcomes) =>
  OUTCOMES.filter((outcome) => outcomes[outcome] > 0)
    .map((outcome) => `${outcomes[outcome].toLocaleString("en")} ${outcome}`)
    .join(", ");
