import { LonglineError, messageOf, type Schedule } from "@longline/core";
import { Cron } from "croner";

// Enough runs to find the shortest gap of any cron pattern.
const RUNS_SAMPLED = 130;

/** Null for a pattern that never comes again. */
export function nextRunOf({ cron, timezone }: Schedule, after: Date): Date | null {
  return new Cron(cron, { timezone, sloppyRanges: true }).nextRun(after);
}

function invalid(field: string, message: string): LonglineError {
  return new LonglineError("invalid_request", `schedule.${field}: ${message}`, {
    issues: [{ path: ["schedule", field], message }],
  });
}

/** Throws `invalid_request` for a schedule that cannot be read, never comes, or comes more often than is allowed. */
export function checkSchedule({ cron, text, timezone }: Schedule, leastGapSeconds: number): void {
  try {
    new Intl.DateTimeFormat("en", { timeZone: timezone });
  } catch {
    throw invalid("timezone", "must be a time zone's name, such as Europe/Berlin or UTC");
  }
  const field = text === undefined ? "cron" : "text";
  // The cron library would read a text with a colon as a single date.
  if (cron.includes(":")) throw invalid(field, "must be a cron expression, such as 0 9 * * 1-5");
  let runs: Date[];
  try {
    runs = new Cron(cron, { utcOffset: 0, sloppyRanges: true }).nextRuns(RUNS_SAMPLED);
  } catch (error) {
    throw invalid(field, `is not a valid cron expression: ${messageOf(error).replace(/^Cron\w*: /, "")}`);
  }
  if (runs.length === 0) throw invalid(field, "names a time that never comes");
  const gapMs = Math.min(...runs.slice(1).map((run, index) => run.getTime() - (runs[index] as Date).getTime()));
  if (gapMs < leastGapSeconds * 1_000) {
    const least = `LONGLINE_MONITOR_MIN_INTERVAL_SECONDS is ${leastGapSeconds}`;
    throw invalid(field, `runs ${gapMs / 1_000} s apart, and ${least}`);
  }
}
