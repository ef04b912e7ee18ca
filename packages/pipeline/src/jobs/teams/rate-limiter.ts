import { isOutage, LonglineError } from "@longline/core";
import type { Runtime } from "../../runtime/runtime.ts";

export interface RatedCaller {
  teamId: string;
  /** Undefined for `LONGLINE_API_KEY`. */
  keyId: string | undefined;
  /** The key's own limit, if it has one. */
  rateLimitRpm: number | null;
}

interface Allowance {
  limit: number;
  remaining: number;
  refusal: LonglineError | undefined;
}

/** Counts one request. It gives nothing for a key with no limit, or while the count cannot be kept. */
export type RateLimiter = (caller: RatedCaller) => Promise<Allowance | undefined>;

export function createRateLimiter({ settings, rules, queue, logFailure }: Runtime): RateLimiter {
  const count: RateLimiter = async ({ teamId, keyId, rateLimitRpm }) => {
    const { team } = await rules.of(teamId);
    const perMinute = rateLimitRpm ?? team.rateLimitRpm ?? settings.rateLimitRpm;
    const perSecond = team.rateLimitBurst ?? settings.rateLimitBurst;
    if (perMinute === 0 && perSecond === 0) return undefined;

    const counted = await queue.countRequest(keyId ?? teamId, { perMinute, perSecond });
    const minute = { ...counted.minute, limit: perMinute, windowSeconds: 60 };
    const second = { ...counted.second, limit: perSecond, windowSeconds: 1 };
    const { limit, remaining } = perMinute > 0 ? minute : second;
    const slower = second.waitMs > minute.waitMs ? second : minute;
    return { limit, remaining, refusal: slower.waitMs > 0 ? refusalBy(slower) : undefined };
  };

  return (caller) =>
    count(caller).catch((error: unknown) => {
      if (!isOutage(error)) throw error;
      logFailure("counting a request", error);
      return undefined;
    });
}

function refusalBy({ limit, windowSeconds, waitMs }: Record<"limit" | "windowSeconds" | "waitMs", number>) {
  const retryAfterSeconds = Math.ceil(waitMs / 1_000);
  return new LonglineError(
    "rate_limited",
    `This API key has reached its rate limit of ${limit} in ${windowSeconds} s. Try again in ${retryAfterSeconds} s.`,
    { limit: { limit, windowSeconds, retryAfterSeconds } },
  );
}
