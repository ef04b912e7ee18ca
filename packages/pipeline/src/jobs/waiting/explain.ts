import { ENGINES, type Engine, WAITING_REASONS, type Waiting } from "@longline/core";
import type { BucketState } from "@longline/queue";
import type { OpenLane, OpenWork } from "@longline/store";
import type { LimitStates } from "./read-limits.ts";

// A domain's bucket is shared, and its last failure names a host that may be another team's. So the messages are made
// only of the job's own domains, and of times and limits.

interface Facts {
  jobId: string;
  nowMs: number;
  work: OpenWork;
  /** `unavailable` while Redis is away, and undefined if it was merely slow. */
  limits: LimitStates | "unavailable" | undefined;
}

/** A limit that a job keeps running into is worth naming only when the job has stored nothing for this long. */
export const QUIET_MS = 3_000;
// Upkeep takes up to 3 s to notice a page whose back-off has ended.
const UNCLAIMED_MS = 5_000;
const MOST_REASONS = 20;

const NO_FETCHER: Waiting = { reason: "noWorker", message: "No fetcher has taken the job. Check that one is running." };
const NO_WORKER: Record<Engine, Waiting> = {
  http: NO_FETCHER,
  browser: { reason: "noRenderer", message: "Pages need a browser, and no renderer has taken them." },
};
const WORKERS: Record<Engine, string> = { http: "fetchers", browser: "renderers" };

const secondsOf = (ms: number) => `${Number((ms / 1_000).toPrecision(3))} s`;
const hasUnleasedPages = ({ ready, backoffMs }: OpenLane) => ready > 0 || backoffMs !== null;

/** What holds a running job back, the widest causes first. Empty for one that is simply progressing. */
export function explainWait({ jobId, nowMs, work, limits }: Facts): Waiting[] {
  const isQuiet = work.quietMs >= QUIET_MS;
  const after = (ms: number) => new Date(nowMs + ms).toISOString();
  const isOnlyBackingOff = work.lanes.every(({ ready, leased }) => ready + leased === 0);

  /** A pause or an open circuit is named even while the job's other domains go on. */
  function ofSite(lane: OpenLane, { pausedMs, probeInMs }: BucketState): Waiting | undefined {
    const { domain } = lane;
    if (pausedMs > 0 && hasUnleasedPages(lane)) {
      const message = `${domain} asked for a pause, by answering 429 or with Retry-After.`;
      return { reason: "sitePause", message, domain, until: after(pausedMs) };
    }
    if (probeInMs === null) return undefined;
    const message = `${domain} keeps failing, so it is only probed, with one request at a time.`;
    return { reason: "circuitOpen", message, domain, ...(probeInMs > 0 && { until: after(probeInMs) }) };
  }

  function ofDelay(domain: string, state: BucketState | undefined, whose: string): Waiting | undefined {
    if (!state || state.spacedMs === 0 || (!isQuiet && state.gapMs < QUIET_MS)) return undefined;
    const message = `${whose} allows one request to ${domain} every ${secondsOf(state.gapMs)}.`;
    return { reason: "crawlDelay", message, domain, until: after(state.spacedMs) };
  }

  function ofRate(domain: string, state: BucketState | undefined, whose: "team" | "domain"): Waiting | undefined {
    if (!state) return undefined;
    const reason = whose === "team" ? "teamLimit" : "domainLimit";
    const limit = `${whose === "team" ? "Your team's" : "The"} limit for ${domain}`;
    const slowed = state.slowdown > 1 ? " It has been lowered, as the site is struggling." : "";
    if (isQuiet && state.isFull) {
      return { reason, message: `${limit} is reached: ${state.slots} at once.${slowed}`, domain };
    }
    const isUsedUp = state.tokenInMs > 0 || (state.intervalMs > 0 && state.hasQueue);
    if (!isUsedUp || (!isQuiet && state.intervalMs < QUIET_MS)) return undefined;
    const message = `${limit} is reached: one request every ${secondsOf(state.intervalMs)}.${slowed}`;
    return { reason, message, domain, ...(state.tokenInMs > 0 && { until: after(state.tokenInMs) }) };
  }

  function ofBackoff({ domain, ready, backoffMs }: OpenLane): Waiting | undefined {
    if (backoffMs === null || ready > 0) return undefined;
    if (!isQuiet && !(isOnlyBackingOff && backoffMs >= QUIET_MS)) return undefined;
    const message = `Pages on ${domain} have failed, and wait for their next attempt.`;
    return { reason: "backoff", message, domain, until: after(backoffMs) };
  }

  /** Only the first cause: those behind it would mislead, such as the back-off of a page during its site's pause. */
  function ofLane(lane: OpenLane): Waiting | undefined {
    const { domain } = lane;
    const states = typeof limits === "object" ? limits.domains.get(domain) : undefined;
    if (!states?.domain) return ofBackoff(lane);
    const held = ofSite(lane, states.domain);
    if (held || lane.ready === 0) return held ?? ofBackoff(lane);
    return (
      ofDelay(domain, states.job, "The crawl's delay") ??
      ofDelay(domain, states.domain, "The site's Crawl-delay") ??
      ofRate(domain, states.teamOnDomain, "team") ??
      ofRate(domain, states.domain, "domain")
    );
  }

  function* ofWorkers({ workers }: LimitStates): Generator<Waiting> {
    for (const engine of ENGINES) {
      const ready = work.lanes.filter((lane) => lane.engine === engine && lane.ready > 0);
      const waitingForRoom = workers.flatMap((report) => (report.engine === engine ? (report.jobs[jobId] ?? []) : []));
      if (waitingForRoom.length === 0) {
        if (ready.some(({ readyForMs }) => (readyForMs ?? 0) >= UNCLAIMED_MS)) yield NO_WORKER[engine];
      } else if (ready.length > 0 && waitingForRoom.every((requests) => requests > 0)) {
        yield { reason: "workersBusy", message: `The ${WORKERS[engine]} have no room for more of the job's pages.` };
      }
    }
    if (workers.some(({ waitingForTabs }) => waitingForTabs?.includes(jobId))) {
      yield { reason: "workersBusy", message: "Pages wait for a free browser tab." };
    }
  }

  function* ofCaps({ owner: { job, team } }: LimitStates): Generator<Waiting> {
    if (!work.lanes.some(({ ready }) => ready > 0)) return;
    if (job?.isFull) yield { reason: "jobLimit", message: `The job's maxConcurrency of ${job.slots} is reached.` };
    if (team?.isFull) {
      yield { reason: "teamLimit", message: `Your team's maxConcurrentPages of ${team.slots} is reached.` };
    }
  }

  function ofTasks({ isAskingModel, dueTask, areTasksRunning }: OpenWork): Waiting | undefined {
    if (isAskingModel) return { reason: "model", message: "Pages wait for the model's answers." };
    if (!dueTask) return undefined;
    if (!areTasksRunning) return dueTask.forMs >= UNCLAIMED_MS ? NO_FETCHER : undefined;
    return dueTask.needsModel ? { reason: "model", message: "Pages wait for their turn at the model." } : undefined;
  }

  function* ofWholeJob(): Generator<Waiting | undefined> {
    yield ofTasks(work);
    if (work.lanes.some(({ awaitsUpload }) => awaitsUpload)) {
      yield { reason: "upload", message: "The batch stays open until its list of URLs has been uploaded." };
    }
    if (typeof limits === "object") yield* [...ofWorkers(limits), ...ofCaps(limits)];
    if (limits === "unavailable" && work.lanes.length > 0) {
      yield { reason: "outage", message: "Redis is unavailable, and no request starts until it is back." };
    }
  }

  const found = [...(isQuiet ? ofWholeJob() : []), ...work.lanes.map(ofLane)].filter((cause) => cause !== undefined);
  // A domain may have a lane for each engine.
  const distinct = new Map(found.map((cause) => [`${cause.reason} ${cause.domain}`, cause]));
  return [...distinct.values()]
    .sort((a, b) => WAITING_REASONS.indexOf(a.reason) - WAITING_REASONS.indexOf(b.reason))
    .slice(0, MOST_REASONS);
}
