const LOCALES = "en de fr es it pt nl sv da nb fi pl cs sk hu ro tr el ru uk bg hr id vi ar he hi th".split(" ");

function namesOf(field: "month" | "weekday", dates: Date[]): Set<string> {
  const names = new Set<string>();
  for (const locale of LOCALES) {
    // Some languages spell a month differently after a day's number.
    for (const options of [{ [field]: "long" }, { [field]: "short" }, { [field]: "long", day: "numeric" } as const]) {
      const format = new Intl.DateTimeFormat(locale, { ...options, timeZone: "UTC" });
      for (const { type, value } of dates.flatMap((date) => format.formatToParts(date))) {
        if (type === field) names.add(value.toLowerCase().replace(/\.$/, ""));
      }
    }
  }
  return names;
}

const datesOf = (length: number, at: (index: number) => number) =>
  Array.from({ length }, (_, index) => new Date(at(index)));

// Made at the first calendar, as it takes some tens of milliseconds.
let months: Set<string> | undefined;
let weekdays: Set<string> | undefined;

export function isMonthName(word: string): boolean {
  months ??= namesOf(
    "month",
    datesOf(12, (month) => Date.UTC(2000, month, 15)),
  );
  return months.has(word.toLowerCase());
}

export function isWeekdayName(word: string): boolean {
  weekdays ??= namesOf(
    "weekday",
    datesOf(7, (day) => Date.UTC(2000, 0, day + 1)),
  );
  return weekdays.has(word.toLowerCase());
}
