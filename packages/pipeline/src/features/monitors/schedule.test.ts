import { describe, expect, it } from "vitest";
import { checkSchedule, nextRunOf } from "./schedule.ts";

function runs(cron, timezone, from, count) {
  const times = [];
  for (let at = new Date(from); times.length < count; times.push(at.toISOString().slice(5, 16)))
    at = nextRunOf({ cron, timezone }, at);
  return times;
}

describe("a schedule", () => {
  it("keeps to the wall clock when the clocks change", () => {
    expect(runs("0 9 * * *", "Europe/Berlin", "2027-03-27T00:00Z", 2)).toEqual(["03-27T08:00", "03-28T07:00"]);
  });

  it("runs once for a time that the change skips, and once for one that it repeats", () => {
    expect(runs("30 2 * * *", "Europe/Berlin", "2027-03-27T12:00Z", 2)).toEqual(["03-28T01:00", "03-29T00:30"]);
    expect(runs("30 2 * * *", "Europe/Berlin", "2027-10-30T12:00Z", 2).map((time) => time.slice(0, 5))).toEqual([
      "10-31",
      "11-01",
    ]);
  });

  it.each(["Europe/Berlin 2027-10-30T23:00Z", "America/New_York 2027-11-07T04:00Z"])(
    "goes on evenly through the repeated hour in %s",
    (given) => {
      const [timezone, from] = given.split(" ");
      const times = runs("*/30 * * * *", timezone, from, 8).map((time) => Date.parse(`2027-${time}Z`));
      expect(times.slice(1).map((time, index) => (time - times[index]) / 60_000)).toEqual(Array(7).fill(30));
    },
  );

  it.each(["* * * * *", "0/15 * * * *", "@daily", "0 9 * * MON-FRI", "0 0 29 2 *"])("may be %s", (cron) => {
    expect(() => checkSchedule({ cron, timezone: "UTC" }, 60)).not.toThrow();
  });

  it.each([
    ["* * * * * *", "LONGLINE_MONITOR_MIN_INTERVAL_SECONDS"],
    ["0,30 0 9 1 1 *", "30 s apart"],
    ["0 0 30 2 *", "never comes"],
    ["2031-01-01T00:00:00", "must be a cron expression"],
    ["daily", "not a valid cron expression"],
  ])("may not be %s", (cron, cause) => {
    expect(() => checkSchedule({ cron, timezone: "UTC" }, 60)).toThrow(cause);
  });
});
