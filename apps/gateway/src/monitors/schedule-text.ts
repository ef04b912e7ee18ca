const DAYS = ["sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday"];

/** The day of the month, the month and the day of the week. */
const DATES = new Map([
  ...["day", "daily"].map((name) => [name, "* * *"] as const),
  ...["week", "weekly"].map((name) => [name, "* * 0"] as const),
  ...["month", "monthly"].map((name) => [name, "1 * *"] as const),
  ["weekday", "* * 1-5"],
  ...DAYS.map((name, index) => [name, `* * ${index}`] as const),
]);

export const SCHEDULE_EXAMPLES =
  "every 30 minutes, hourly, every 6 hours, daily at 9:00, weekdays at 5pm or every monday";

/** Cron starts its count anew each hour and each day, so only a divisor gives even gaps. */
function everySo(count: number, unit: string): string | undefined {
  const divides = (whole: number) => count > 0 && whole % count === 0;
  const step = count === 1 ? "*" : `*/${count}`;
  if (unit === "hour") return count === 24 ? "0 0 * * *" : divides(24) ? `0 ${step} * * *` : undefined;
  if (count >= 60) return count % 60 === 0 ? everySo(count / 60, "hour") : undefined;
  return divides(60) ? `${step} * * * *` : undefined;
}

/** The minute and the hour. */
function timeOf(words = "midnight"): string | undefined {
  if (words === "midnight" || words === "noon") return words === "noon" ? "0 12" : "0 0";
  const [, hours, minutes = "0", half] = /^(\d{1,2})(?:[:.]([0-5]\d))? ?(am|pm)?$/.exec(words) ?? [];
  const hour = Number(hours);
  if (!(half ? hour >= 1 && hour <= 12 : hour <= 23)) return undefined;
  return `${Number(minutes)} ${half ? (hour % 12) + (half === "pm" ? 12 : 0) : hour}`;
}

/** The cron expression for a schedule in plain English, if it is one of the few that are understood. */
export function cronOfText(text: string): string | undefined {
  const words = text
    .trim()
    .toLowerCase()
    .replace(/\s+/g, " ")
    .replace(/^hourly$/, "every hour");
  const [, count = "1", unit] = /^every (?:(\d{1,4}) ?)?(min|minute|hour)s?$/.exec(words) ?? [];
  if (unit) return everySo(Number(count), unit);
  const [, step = "", start = ""] = /^every (\d\d?) minutes starting at :?(\d\d?)$/.exec(words) ?? [];
  if (step)
    return 60 % Number(step) === 0 && Number(start) < Number(step)
      ? `${Number(start)}-59/${Number(step)} * * * *`
      : undefined;

  const [, day = "", clock] = /^(?:every |weekly on |on )?([a-z]+?)s?(?: at (.+))?$/.exec(words) ?? [];
  const [time, date] = [timeOf(clock), DATES.get(day)];
  return time && date && `${time} ${date}`;
}
