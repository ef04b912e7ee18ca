import { LonglineError, messageOf, type Settings } from "@longline/core";
import { type Logger, pino } from "pino";

export type { Logger };

/** Logs a failure of background work, which has no caller to throw it to. */
export type LogFailure = (activity: string, error: unknown) => void;

const QUIET_MS = 15_000;

export function createLog(level: Settings["logLevel"]): Logger {
  return pino({ level, formatters: { level: (label) => ({ level: label }) } }, process.stderr);
}

/**
 * An outage fails every call in the same way, so each activity is logged at most every 15 s, with a count of the
 * repeats.
 */
export function createFailureLogger(log: Logger): LogFailure {
  const recent = new Map<string, { at: number; repeats: number }>();
  return (activity, error) => {
    const last = recent.get(activity);
    if (last && Date.now() - last.at < QUIET_MS) {
      last.repeats++;
      return;
    }
    recent.set(activity, { at: Date.now(), repeats: 0 });
    const repeats = last?.repeats || undefined;
    if (error instanceof LonglineError) log.warn({ reason: messageOf(error), repeats }, `${activity} failed`);
    else log.error({ err: error, repeats }, `${activity} failed`);
  };
}
