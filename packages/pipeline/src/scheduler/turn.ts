import type { Lane } from "@longline/core";
import type { LeasedPage, StoredJob } from "@longline/store";
import type { PageCache } from "../page/cache/page-cache.ts";
import type { Visit } from "../page/visit.ts";
import { widthOf } from "../politeness/limits.ts";
import { createPermit, type Permit } from "../politeness/permit.ts";
import { type Hold, tooLongToWait, verdictOnDead } from "../politeness/refusals.ts";
import type { TeamRules } from "../runtime/rules.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { stopJob, wakeLanes } from "../runtime/wake.ts";
import type { Committer } from "./committer.ts";
import { createHand, type Hand, type Paces } from "./hand.ts";
import type { Lease } from "./leasing.ts";

export interface TurnDeps {
  runtime: Runtime;
  committer: Committer;
  cache: PageCache;
  paces: Paces;
  leasePages: Lease;
  passTurnstile(): Promise<void>;
  leases: Set<LeasedPage>;
  permits: Set<Permit>;
  isStopping(): boolean;
  /** Hands the page's outcome to the committer. Resolves to how long its lane must wait, usually 0. */
  work(visit: Visit): Promise<number>;
}

interface Slot {
  job: StoredJob;
  rules: TeamRules;
  lane: Lane;
  slot: number;
  signal: AbortSignal;
}

type Stop = { why: "drained" } | { why: "slice" } | ({ why: "held" } & Hold);

const SLICE_MS = 1_000;
/** For playing out the last hand, which costs less than giving it back. */
const OVERTIME_MS = 4_000;
/** A longer wait is spent in Postgres, which frees the lane's place in its job's window. */
const LONGEST_WAIT_IN_REDIS_MS = 5_000;
const HELPERS_PER_TURN = 4;

/** How far off a place in the bucket's line may be and still be worth keeping. */
function patienceMs({ job, slot }: Slot): number {
  if (job.kind === "scrape" && job.deadlineAt) return job.deadlineAt.getTime() - Date.now();
  return slot === 0 ? Number.MAX_SAFE_INTEGER : LONGEST_WAIT_IN_REDIS_MS;
}

/** Works a lane's pages one after another for a short slice. Resolves to the wait before its next, or null. */
export async function takeTurn(deps: TurnDeps, turn: Slot): Promise<number | null> {
  const { runtime, committer, leases, paces, permits } = deps;
  if (turn.slot >= widthOf(runtime, turn.rules, turn.job, turn.lane.domain)) return null;

  const permit = createPermit(runtime, turn);
  const onLeased = (pages: LeasedPage[]) => deps.cache.foresee(turn.job, pages);
  const hand = createHand({ leasePages: deps.leasePages, committer, leases, paces, onLeased }, turn.lane);
  const sliceTimer = setTimeout(() => callHelpers(deps, turn), SLICE_MS);
  permits.add(permit);

  let stop: Stop = { why: "drained" };
  let behindOthersMs: number;
  try {
    stop = await workSlice(deps, turn, permit, hand, performance.now() + SLICE_MS);
  } finally {
    clearTimeout(sliceTimer);
    hand.giveBack();
    permits.delete(permit);
    // The lane's next pages may be among the links that wait for this commit.
    if (stop.why === "drained") committer.hurry(turn.job.id);
    behindOthersMs = await permit.release(stop.why === "slice");
  }

  if (stop.why === "drained") return null;
  return waitOut(runtime, turn, stop.why === "held" ? stop : { waitMs: behindOthersMs, paused: false });
}

async function workSlice(deps: TurnDeps, turn: Slot, permit: Permit, hand: Hand, endsAt: number): Promise<Stop> {
  const { job, lane, signal } = turn;
  let hasProbed = false;
  const hasTime = () => performance.now() < endsAt + (hand.isEmpty() ? 0 : OVERTIME_MS);
  while (hasTime() && !deps.isStopping()) {
    if (signal.aborted) return { why: "drained" };
    if (lane.tier !== "scrape") await deps.committer.room().then(deps.passTurnstile);

    const rules = await deps.runtime.rules.of(job.teamId);
    let admission = await permit.acquire(patienceMs(turn));
    const circuit = admission.admitted ? undefined : admission.circuit;
    if (circuit?.isDead) {
      const { ended, kept } = await hand.dismiss((page) => verdictOnDead({ job, rules }, page, circuit));
      if (ended + kept === 0) return { why: "drained" };
      if (ended > 0) continue;
      admission = await permit.acquire(patienceMs(turn), { afresh: true });
    }
    if (!admission.admitted) {
      deps.runtime.metrics.bucketWaits.inc();
      return { why: "held", ...admission };
    }
    // A probe that the cache answers passes to the next page.
    const page = await (admission.isProbe && !hasProbed ? hand.any() : hand.next(admission.tokensLeft + 1));
    hasProbed ||= admission.isProbe === true;
    if (!page) return { why: "drained" };

    const waitMs = await deps.work({ job, rules, page, permit, signal });
    if (waitMs > 0) return { why: "held", waitMs, paused: false };
    if (lane.tier === "scrape") return { why: "drained" };
  }
  return { why: "slice" };
}

/** A turn that lasts its whole slice is not held back by the rate, so the lane can use more of them. */
function callHelpers(deps: TurnDeps, { job, rules, lane, slot }: Slot): void {
  if (lane.tier === "scrape") return;
  const slots = Array.from({ length: HELPERS_PER_TURN }, (_, index) => slot * HELPERS_PER_TURN + index + 1);
  const width = widthOf(deps.runtime, rules, job, lane.domain);
  const turns = slots.filter((helper) => helper < width).map((helper) => ({ lane, slot: helper }));
  deps.runtime.queue.turns.add(turns).catch((error: unknown) => deps.runtime.report("waking lanes", error));
}

async function waitOut(runtime: Runtime, turn: Slot, held: Hold): Promise<number | null> {
  const { job, lane, slot } = turn;
  const { waitMs, paused } = held;
  if (lane.tier === "scrape") {
    if (waitMs <= patienceMs(turn)) return waitMs;
    await stopJob(runtime, job.id, tooLongToWait(lane.domain, held));
    return null;
  }
  if (waitMs <= LONGEST_WAIT_IN_REDIS_MS) return waitMs;
  // The first turn keeps the lane's place in line. The others are called again when they are of use.
  if (slot === 0 || paused) await wakeLanes(runtime, await runtime.store.parkLane(lane, waitMs));
  return null;
}
