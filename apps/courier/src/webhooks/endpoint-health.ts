import type { Attempt, DueDelivery } from "@longline/store";
import { rejectionDelayMs } from "./backoff.ts";
import type { Reply } from "./send.ts";

/** A failure that no success has followed yet, so the endpoint may be down. */
interface Failure extends Pick<Reply, "retryAfterMs"> {
  attempt: Attempt;
  startedAtMs: number;
}

export const GONE = 410;
// What a receiver answers when the trouble is in the body.
const ABOUT_THE_BODY = new Set([400, 413, 415, 422]);
const STARTS_PER_SUCCESS = 4;

const isEventsFault = (delivery: DueDelivery, statusCode: number | null) =>
  statusCode === GONE ||
  delivery.othersAcceptedSince ||
  (delivery.receiverWorks && ABOUT_THE_BODY.has(statusCode ?? 0));

/**
 * Decides from an endpoint's answers how many more requests may start. The first is a probe, each success allows a few
 * more, and a failure that is not the event's own fault allows none until another request succeeds.
 */
export function createEndpointHealth(concurrency: number) {
  const judged: Attempt[] = [];
  const unexplained: Failure[] = [];
  let allowed = 1;
  let isWorking = false;

  const allow = (starts: number) => {
    if (unexplained.length === 0) allowed = Math.min(allowed + starts, concurrency);
  };

  return {
    mayStart: () => allowed > 0,
    isWorking: () => isWorking,
    /** If any are left when nothing is in flight, the endpoint is down. */
    unexplained: unexplained as readonly Failure[],
    /** Attempts that are ready to be stored. Taking them empties the list. */
    takeJudged: () => judged.splice(0),
    hasJudged: () => judged.length > 0,

    onStart(): void {
      allowed--;
    },

    /** For a delivery that was started, and turned out to need no request. */
    onSkipped: () => allow(1),

    onReply(delivery: DueDelivery, { statusCode, error, retryAfterMs }: Reply, startedAtMs: number): void {
      const attempt = { delivery, statusCode, error, retryMs: 0 };
      if (error === null) {
        judged.push(...unexplained.splice(0).map((failure) => failure.attempt), attempt);
        isWorking = true;
        allow(STARTS_PER_SUCCESS);
      } else if (isEventsFault(delivery, statusCode)) {
        judged.push({ ...attempt, retryMs: rejectionDelayMs(delivery.rejections) });
        allow(1);
      } else {
        unexplained.push({ attempt, retryAfterMs, startedAtMs });
        isWorking = false;
        allowed = 0;
      }
    },
  };
}
