import { showStatus } from "../output.ts";

const WINDOW_MS = 20_000;
const BAR = { least: 8, most: 30 };

interface Counts {
  completed: number;
  total: number;
  /** Why there is no rate to show, such as "paused". */
  halt?: string | undefined;
}

export const countOf = (count: number, noun: string) =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

export function durationOf(seconds: number): string {
  const whole = Math.ceil(seconds);
  if (whole < 60) return `${whole}s`;
  if (whole < 3_600) return `${Math.floor(whole / 60)}m ${whole % 60}s`;
  return `${Math.floor(whole / 3_600)}h ${Math.floor((whole % 3_600) / 60)}m`;
}

/** Gives pages a second over the recent past, so that a slow domain at the end shows in the time left. */
export function createRateMeter() {
  const samples: { atMs: number; completed: number }[] = [];
  return (completed: number, atMs: number): number => {
    samples.push({ atMs, completed });
    while (samples.length > 2 && atMs - (samples[1]?.atMs ?? atMs) >= WINDOW_MS) samples.shift();
    const [first] = samples;
    return first && atMs > first.atMs ? (Math.max(0, completed - first.completed) * 1_000) / (atMs - first.atMs) : 0;
  };
}

/** The bar takes the width that the figures leave, and is the first thing dropped on a narrow terminal. */
export function progressLine({ completed, total, halt }: Counts, rate: number, columns: number): string {
  const share = total === 0 ? 0 : Math.min(completed / total, 1);
  const counts = `${Math.floor(share * 100)}%  ${completed.toLocaleString("en")}/${total.toLocaleString("en")}`;
  const pace = `  ${rate.toFixed(rate < 10 ? 1 : 0)} pages/s  ${durationOf((total - completed) / rate)} left`;
  const figures = counts + (halt ? `  ${halt}` : rate > 0 ? pace : "");
  const width = Math.min(BAR.most, columns - figures.length - 2);
  return width < BAR.least ? figures : `${"█".repeat(Math.floor(share * width)).padEnd(width, "░")} ${figures}`;
}

export function createProgressBar() {
  const rateAt = createRateMeter();
  return (counts: Counts) => {
    const rate = rateAt(counts.completed, performance.now());
    showStatus((columns) => progressLine(counts, rate, columns));
  };
}
