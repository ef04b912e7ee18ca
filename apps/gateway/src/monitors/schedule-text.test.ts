import { expect, it } from "vitest";
import { cronOfText, SCHEDULE_EXAMPLES } from "./schedule-text.ts";

it.each([
  ["every minute", "* * * * *"],
  ["Every 30  Minutes ", "*/30 * * * *"],
  ["every 15 minutes starting at :07", "7-59/15 * * * *"],
  ["every 120 mins", "0 */2 * * *"],
  ["hourly", "0 * * * *"],
  ["every 6 hours", "0 */6 * * *"],
  ["every 24 hours", "0 0 * * *"],
  ["daily", "0 0 * * *"],
  ["every day at 09:00", "0 9 * * *"],
  ["daily at 5:30 PM", "30 17 * * *"],
  ["daily at 12am", "0 0 * * *"],
  ["daily at 12pm", "0 12 * * *"],
  ["weekdays at noon", "0 12 * * 1-5"],
  ["every Monday at 08:00", "0 8 * * 1"],
  ["weekly", "0 0 * * 0"],
  ["monthly at 6am", "0 6 1 * *"],
])("reads %j as %s", (text, cron) => {
  expect(cronOfText(text)).toBe(cron);
});

it.each([
  ...["every 45 minutes", "every 7 hours", "every 0 minutes", "every 2 days", "every 15 minutes starting at :20"],
  ...["daily at 25:00", "daily at 13pm", "daily at teatime", "constructor", ""],
])("does not guess at %j", (text) => {
  expect(cronOfText(text)).toBeUndefined();
});

it("reads the examples that its error gives", () => {
  expect(SCHEDULE_EXAMPLES.split(/, | or /).map(cronOfText)).not.toContain(undefined);
});
