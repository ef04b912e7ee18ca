import type { OpenCircuit } from "@longline/queue";
import type { LeasedPage, Verdict } from "@longline/store";
import { AGAIN } from "../page/early-ends.ts";
import type { Grant } from "../politeness/limit-set.ts";
import { jobOnDomain } from "../politeness/limits.ts";
import type { Permit } from "../politeness/permit.ts";
import { verdictOnDead } from "../politeness/refusals.ts";
import type { Budgets } from "./budgets.ts";
import { type Choices, countStartable, isDoneInLargeBatch } from "./choices.ts";
import type { LanePermits } from "./lane-permits.ts";
import { createOnePerTick } from "./one-per-tick.ts";
import type { ActiveJob, ActiveLane, LanePermit, RunningPage, SchedulerIo } from "./types.ts";

interface Deps {
  io: SchedulerIo;
  budgets: Budgets;
  choices: Choices;
  permits: LanePermits;
  onFailure(job: ActiveJob, activity: string, error: unknown): void;
}

const MOST_UNVISITED_PAGES = 256;
// A lane that keeps finding every slot taken asks less and less often. A slot that this worker frees ends the wait at
// once.
const SLOT_WAIT = { shareOfTimeWaited: 1 / 20, longestMs: 500 };

/** Gives the function that makes one request of a lane: a token, a lease, and the page's visit. It never throws. */
export function createRequests({ io, budgets, choices, permits, onFailure }: Deps) {
  const { waitQueues, updateLane } = choices;
  const onePerTick = createOnePerTick(budgets.requests);

  const queueCommit = ({ owner }: ActiveLane, page: LeasedPage, verdict: Verdict) =>
    io.queueCommit(owner, { page, verdict });

  /** Ends the lane's next pages on a dead domain, without tokens. True if there were any, or the lane is empty. */
  async function giveUpPages(lane: ActiveLane, circuit: OpenCircuit, judgedSince: Date | null): Promise<boolean> {
    const pages = await lane.buffer.many(MOST_UNVISITED_PAGES);
    // The job may have been requeued since this worker read it. It is then owed another probe.
    const requeuedAtMs = Math.max(0, ...pages.map((page) => page.requeuedAtMs ?? 0));
    if (requeuedAtMs > (judgedSince?.getTime() ?? 0)) {
      lane.facts.job.requeuedAt = new Date(requeuedAtMs);
      lane.buffer.keep(pages);
      return false;
    }
    const untried: LeasedPage[] = [];
    for (const page of pages) {
      const verdict = verdictOnDead(lane.facts, page, circuit);
      if (verdict) queueCommit(lane, page, verdict);
      else untried.push(page);
    }
    lane.buffer.keep(untried);
    return untried.length < pages.length || pages.length === 0;
  }

  /** Asks the buckets. On a refusal, the lane waits in the queue of the one that refused. */
  async function askBuckets(lane: ActiveLane, { permit }: LanePermit, hasTurn: boolean): Promise<Grant | undefined> {
    const now = performance.now();
    const waitedMs = now - (lane.fullSinceMs ?? now);
    const slotWaitMs = Math.min(Math.floor(waitedMs * SLOT_WAIT.shareOfTimeWaited), SLOT_WAIT.longestMs);
    const options = { maxWaitMs: Number.MAX_SAFE_INTEGER, slotWaitMs };
    const { requeuedAt } = lane.facts.job;
    let admission = await permit.acquire(options);
    if (!admission.admitted && admission.circuit?.isDead) {
      if (await giveUpPages(lane, admission.circuit, requeuedAt)) return void waitQueues.leave(lane);
      admission = await permit.acquire({ ...options, afresh: true });
    }
    if (!admission.admitted) {
      io.countRefusal();
      lane.fullSinceMs = admission.isFull ? now - waitedMs : null;
      waitQueues.block(admission.by.name, { waitMs: admission.waitMs, forSlot: admission.isFull });
      waitQueues.join(admission.by.name, lane);
      return undefined;
    }
    if (admission.tightestLimit && admission.nextTokenMs > 0) {
      waitQueues.block(admission.tightestLimit, { waitMs: admission.nextTokenMs });
    }
    if (hasTurn) {
      lane.fullSinceMs = null;
      waitQueues.leave(lane);
    }
    return admission;
  }

  /** Picks a random page near the lane's front, so that a few broken URLs cannot fail every probe of the circuit. */
  async function pageForProbe(lane: ActiveLane): Promise<LeasedPage | undefined> {
    const pages = await lane.buffer.many(MOST_UNVISITED_PAGES);
    const chosen = pages.splice(Math.floor(Math.random() * pages.length), 1);
    for (const page of pages) queueCommit(lane, page, AGAIN);
    io.prefetch(lane.owner, lane.facts.job, chosen);
    return chosen[0];
  }

  async function getPage(lane: ActiveLane, held: LanePermit, hasTurn: boolean): Promise<LeasedPage | undefined> {
    lane.facts.rules = await io.rulesOf(lane.owner.teamId);
    lane.maxRequests = io.maxRequestsOn(lane.facts, lane.domain);
    if (lane.owner.isScrape) {
      waitQueues.leave(lane);
      return lane.buffer.next(1);
    }
    const grant = await askBuckets(lane, held, hasTurn);
    if (!grant) return undefined;
    return grant.isProbe ? pageForProbe(lane) : lane.buffer.next(grant.tokensLeft + 1);
  }

  function count(lane: ActiveLane, change: 1 | -1): void {
    lane.requests += change;
    budgets.requests.add(lane.owner, change);
    updateLane(lane);
  }

  async function visit(lane: ActiveLane, held: LanePermit, page: LeasedPage): Promise<void> {
    const { job, owner, facts } = lane;
    const startedAt = performance.now();
    const running: RunningPage = {
      page,
      controller: new AbortController(),
      loadingSinceMs: startedAt,
      isStuck: false,
      isWaiting: false,
    };
    let ended: Promise<void> | undefined;
    /** For requests that conversion has shown the need for. It is not the lane's, which may be gone by then. */
    let further: LanePermit | undefined;

    async function waitWithoutSlot<Result>(wait: () => Promise<Result>): Promise<Result> {
      await permits.leave(held, false);
      running.isWaiting = true;
      lane.waitingPages++;
      count(lane, -1);
      if (job.pause.signal.aborted) running.controller.abort();
      try {
        return await wait();
      } finally {
        running.isWaiting = false;
        lane.waitingPages--;
        count(lane, 1);
      }
    }

    async function loadMore(): Promise<Permit> {
      if (!ended) return (further ?? held).permit;
      await ended;
      ended = undefined;
      budgets.converting.add(owner, -1);
      budgets.requests.add(owner, 1);
      running.loadingSinceMs = startedAt;
      further = permits.open(lane);
      return further.permit;
    }

    function endLoading(): Promise<void> {
      if (!further) return endRequest(lane, held, true);
      return permits.close(further, false).then(() => {
        budgets.requests.add(owner, -1);
        choices.updateJob(job);
      });
    }

    function onLoaded(): void {
      if (ended) return;
      const loadMs = performance.now() - startedAt;
      if (!running.isStuck) job.usualLoadMs += (loadMs - job.usualLoadMs) * (job.usualLoadMs ? 0.2 : 1);
      running.loadingSinceMs = null;
      budgets.converting.add(owner, 1);
      ended = endLoading();
    }

    job.pages.add(running);
    const { permit } = held;
    const input = {
      ...facts,
      owner,
      page,
      permit,
      isLastOfDomain: isDoneInLargeBatch(lane),
      signal: running.controller.signal,
      paused: job.pause.signal,
      waitWithoutSlot,
      onLoaded,
      loadMore,
    };
    const { laneWaitMs } = await io.visit(input);
    job.pages.delete(running);
    if (laneWaitMs) waitQueues.block(jobOnDomain(owner.jobId, lane.domain), { waitMs: laneWaitMs });
    if (ended) budgets.converting.add(owner, -1);
    await (ended ?? endLoading());
    choices.updateJob(job);
  }

  async function endRequest(lane: ActiveLane, held: LanePermit, hadPage: boolean): Promise<void> {
    if (hadPage && (permits.mayReuse(lane, held) || permits.mayReleaseLater(lane))) permits.keepIdle(lane, held);
    else await permits.close(held, hadPage && permits.isWantedAgain(lane));
    count(lane, -1);
  }

  /**
   * Whether to commit without delay: a crawl's next pages may be among the uncommitted links, or the job may be
   * complete.
   */
  function isOnlyWaitingForCommit({ job, facts, buffer }: ActiveLane): boolean {
    if (countStartable(job) > 0 || buffer.available() > 0) return false;
    return facts.job.spec.crawl ? job.inUse.size <= 1 : job.pages.size + job.lanes.size === 0;
  }

  return async function request(lane: ActiveLane, hasTurn: boolean): Promise<void> {
    const { job, owner } = lane;
    const held = permits.take(lane);
    budgets.starting.add(owner, 1);
    lane.acquiring++;
    count(lane, 1);

    const page = await getPage(lane, held, hasTurn).catch((error: unknown) => {
      if (hasTurn) waitQueues.leave(lane);
      onFailure(job, "starting a page", error);
      return undefined;
    });
    lane.acquiring--;
    permits.watch(lane);
    updateLane(lane);
    // Spreads the starts over the event loop, so that they do not hold up scrapes.
    if (page && !owner.isScrape) await onePerTick(owner);
    budgets.starting.add(owner, -1);
    choices.updateJob(job);

    if (page && !job.isOver) await visit(lane, held, page);
    else {
      if (page) queueCommit(lane, page, AGAIN);
      await endRequest(lane, held, false);
    }
    if (isOnlyWaitingForCommit(lane)) io.flushCommit(owner);
  };
}
