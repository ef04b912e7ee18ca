import { describe, expect, it } from "vitest";
import { probeDelayMs, rejectionDelayMs } from "./backoff.ts";

const HOUR_MS = 3_600_000;

function expectAbout(ms, expected) {
  expect(ms).toBeGreaterThanOrEqual(0.8 * expected);
  expect(ms).toBeLessThanOrEqual(1.2 * expected);
}

describe("a failing receiver", () => {
  it.each([
    [0, 0, 1_000],
    [2, 3_000, 4_000],
    [9, 60_000, 10_000],
    [5_000, 20 * HOUR_MS, 60_000],
  ])("after %i failures in %i ms is probed in about %i ms", (failures, failingMs, expected) => {
    expectAbout(probeDelayMs({ failures, failingMs }, 0), expected);
  });

  it("is given the pause that it asks for, up to ten minutes", () => {
    expect(probeDelayMs({ failures: 0, failingMs: 0 }, 30_000)).toBe(30_000);
    expect(probeDelayMs({ failures: 0, failingMs: 0 }, HOUR_MS)).toBe(600_000);
  });
});

describe("an event that is rejected", () => {
  it("waits twice as long each time, up to ten minutes", () => {
    expectAbout(rejectionDelayMs(3), 8_000);
    expectAbout(rejectionDelayMs(2_000), 600_000);
  });
});
