import type { Job } from "../../../support/api.ts";
import { sleep } from "../../../support/wait.ts";
import { round } from "../../meter.ts";
import { progressOf } from "../../stack.ts";

export interface Measured {
  figure: string;
  isMet: boolean;
}

export interface Row {
  /** Chooses the row on the command line. */
  name: string;
  situation: string;
  target: string;
  measure(): Promise<Measured>;
}

const POLL_MS = 100;

/** The seconds from `startedAt` until `isDone`, or infinity if that takes more than `limitSeconds`. */
export async function secondsUntil(
  isDone: () => Promise<boolean>,
  limitSeconds: number,
  startedAt = performance.now(),
): Promise<number> {
  const seconds = () => (performance.now() - startedAt) / 1_000;
  for (; seconds() < limitSeconds; await sleep(POLL_MS)) if (await isDone()) return seconds();
  return Number.POSITIVE_INFINITY;
}

export const hasEnded = (job: Job) => async () => (await progressOf(job)).status !== "scraping";

export function timeFigure(seconds: number, targetSeconds: number, limitSeconds: number): Measured {
  const figure = Number.isFinite(seconds) ? `${round(seconds, 1)} s` : `not done in ${limitSeconds} s`;
  return { figure, isMet: seconds <= targetSeconds };
}

/** How often each value occurs, as in `299 hit, 1 miss`. */
export function tally(values: string[]): string {
  const groups = [...Map.groupBy(values, (value) => value)];
  return groups.map(([value, all]) => `${all.length} ${value}`).join(", ");
}
