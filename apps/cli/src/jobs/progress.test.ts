import { describe, expect, it } from "vitest";
import { createRateMeter, progressLine } from "./progress.ts";

describe("the progress bar", () => {
  const counts = { completed: 500, total: 1_000 };

  it("shows the share, the rate and the time left", () => {
    expect(progressLine(counts, 4, 100)).toBe(
      `${"█".repeat(15)}${"░".repeat(15)} 50%  500/1,000  4.0 pages/s  2m 5s left`,
    );
  });

  it("gives up the bar before the figures on a narrow terminal", () => {
    expect(progressLine(counts, 4, 60)).toHaveLength(59);
    expect(progressLine(counts, 4, 42)).toMatch(/^50% .* left$/);
  });

  it("promises no time while the job is paused", () => {
    expect(progressLine({ ...counts, halt: "paused" }, 4, 80)).toMatch(/ 500\/1,000 {2}paused$/);
  });

  it("promises no time before a page has arrived", () => {
    expect(progressLine({ completed: 0, total: 0 }, 0, 80)).toMatch(/░ 0% {2}0\/0$/);
  });

  it("takes its rate from the recent past, and not from pages finished before it began", () => {
    const rateAt = createRateMeter();
    expect([rateAt(900, 0), rateAt(1_000, 1_000), rateAt(1_020, 21_000)]).toEqual([0, 100, 1]);
  });
});
