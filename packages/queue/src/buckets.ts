import { createAllClear } from "./all-clear.ts";
import { ADMIT, bucketKey, KEEP_SLOT, LEAVE, PAUSE, RESERVE, SPACE, slotsKey } from "./bucket-scripts.ts";
import { LISTED_MS } from "./circuit-scripts.ts";
import { type HealthReport, type HealthRules, healthArguments, type OpenCircuit, openCircuit } from "./circuits.ts";
import { type Client, orUnavailable, sendTogether } from "./connection.ts";
import type { Troubles } from "./troubles.ts";

export interface BucketLimits {
  /** Requests a second, with one second's worth as the burst. 0 is unlimited. */
  rps: number;
  concurrency: number;
}

export type Admission =
  /** `nextTokenMs` is 0 while tokens are left. */
  | { admitted: true; tokensLeft: number; nextTokenMs: number; isProbe?: true }
  /**
   * `paused` when the site itself is why: it asked for the wait, or its `circuit` is open. `isFull` when
   * only a slot is lacking.
   */
  | { admitted: false; waitMs: number; paused: boolean; isFull?: boolean; circuit?: OpenCircuit };

export interface AdmitOptions {
  isScrape: boolean;
  patienceMs: number;
  /** Holders with the same asker share one place in line. */
  asker?: string;
  /** The least wait to be given when only a slot is lacking. */
  slotWaitMs?: number;
  /** A job is told that the domain is dead only by a probe that began in its lifetime. */
  jobAgeMs?: number;
  /** How the holder's last request went. */
  report?: HealthReport;
  hasSlot?: boolean;
}

export interface LeaveOptions extends Pick<AdmitOptions, "asker" | "report"> {
  tokenUnused: boolean;
  returning: boolean;
}

/** One limit that the whole cluster shares. Each call is a single atomic script. */
export interface Bucket {
  /**
   * Takes a token, and a slot unless `holder` has one. A refusal costs the slot and gives a place in
   * line, unless the wait is beyond `patienceMs`. Urgent holders have a line of their own, served first.
   */
  admit(holder: string, options: AdmitOptions): Promise<Admission>;
  /** Resolves to how long a holder that is `returning` should let other askers go first. */
  leave(holder: string, options: LeaveOptions): Promise<number>;
  keepSlot(holder: string): Promise<void>;
  /** Resolves to the wait for one more token, which is booked if that is within `patienceMs`. */
  reserve(patienceMs: number): Promise<number>;
  /** The same for a moment at least `gapMs` from the last one booked. */
  space(gapMs: number, patienceMs: number): Promise<number>;
  pause(ms: number): Promise<void>;
}

/** A domain's bucket is given `health`, and then also breaks the circuit and slows down. */
export type Buckets = (name: string, limits: BucketLimits, health?: HealthRules) => Bucket;

type State = "free" | "probe" | "busy" | "full" | "paused" | "open" | "dead";
type Reply = [
  justOpened: number,
  mustList: number,
  waitMs: number,
  state: State,
  detail: number | string,
  more: number | string,
];

type Script = (...keysAndArguments: (string | number)[]) => Promise<unknown>;

export function createBuckets(redis: Client, slotMs: number, troubles: Troubles): Buckets {
  function define(name: string, lua: string): Script {
    redis.defineCommand(name, { numberOfKeys: 2, lua });
    const command = Reflect.get(redis, name) as Script;
    return (...all) => {
      sendTogether(redis);
      return orUnavailable(command.apply(redis, all));
    };
  }
  const admit = define("bucketAdmit", ADMIT);
  const leave = define("bucketLeave", LEAVE);
  const keepSlot = define("bucketKeepSlot", KEEP_SLOT);
  const reserve = define("bucketReserve", RESERVE);
  const space = define("bucketSpace", SPACE);
  const pause = define("bucketPause", PAUSE);
  const allClear = createAllClear();

  return (name, { rps, concurrency }, health) => {
    const keys = [bucketKey(name), slotsKey(name)];
    const rate = [rps > 0 ? 1_000 / rps : 0, Math.max(1, rps)];

    const isRoutine = (report: HealthReport | undefined) =>
      rps === 0 && report?.outcome === "answered" && (report.latencyMs ?? 0) < (health?.latencyFloorMs ?? 0);

    async function run(script: Script, holder: string, own: (number | string)[], report: HealthReport | undefined) {
      if (report && !isRoutine(report)) allClear.doubt(name);
      const reply = await script(...keys, holder, ...rate, concurrency, ...own, ...healthArguments(health, report));
      const [justOpened, mustList, ...rest] = reply as Reply;
      if (justOpened) health?.onOpened();
      if (mustList) await troubles.note(name, LISTED_MS);
      return rest;
    }

    return {
      async admit(holder, { isScrape, patienceMs, asker = "", slotWaitMs = 0, jobAgeMs = 0, report, hasSlot }) {
        const isClear = hasSlot && isRoutine(report) && allClear.has(name);
        if (isClear) return { admitted: true, tokensLeft: Infinity, nextTokenMs: 0 };
        const own = [slotMs, Number(isScrape), patienceMs, jobAgeMs, asker, slotWaitMs];
        const [waitMs, state, detail, more] = await run(admit, holder, own, report);
        if (state !== "free") allClear.withdraw(name);
        else if (isRoutine(report)) allClear.give(name);
        if (state === "free") return { admitted: true, tokensLeft: Number(detail), nextTokenMs: Number(more) };
        if (state === "probe") return { admitted: true, tokensLeft: 0, nextTokenMs: 0, isProbe: true };
        if (state === "open" || state === "dead") {
          return {
            admitted: false,
            waitMs,
            paused: true,
            circuit: openCircuit(state === "dead", `${detail}`, `${more}`),
          };
        }
        return { admitted: false, waitMs, paused: state === "paused", isFull: state === "full" };
      },
      async leave(holder, { tokenUnused, returning, asker = "", report }) {
        // Padded, so that the asker and the report lie where they do for `admit`.
        const [waitMs] = await run(leave, holder, [Number(tokenUnused), Number(returning), 0, 0, asker, 0], report);
        return waitMs;
      },
      keepSlot: async (holder) => void (await keepSlot(...keys, holder, slotMs)),
      reserve: async (patienceMs) => Number(await reserve(...keys, ...rate, patienceMs)),
      space: async (gapMs, patienceMs) => Number(await space(...keys, gapMs, patienceMs)),
      async pause(ms) {
        allClear.doubt(name);
        await Promise.all([pause(...keys, ms), troubles.note(name, ms)]);
      },
    };
  };
}
