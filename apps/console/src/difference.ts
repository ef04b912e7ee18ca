import { type Child, h } from "./dom.ts";
import { clipped, number } from "./format.ts";
import type { Difference, FieldChanges, Judgment, PageStatus } from "./monitor-types.ts";
import { aside, badge, details, type Tone } from "./parts.ts";
import { textDiff } from "./text-diff.ts";

const MAX_FIELDS = 100;
const MAX_VALUE_CHARS = 2_000;

/** The most interesting first. */
export const PAGE_STATES: Record<PageStatus, [Tone, string]> = {
  changed: ["busy", "Changed"],
  new: ["good", "New"],
  removed: ["warn", "Removed"],
  error: ["bad", "Error"],
  same: ["plain", "Same"],
};

/** A value as JSON, so that a change from 12 to "12" can be seen. */
export const jsonText = (value: unknown) => clipped(JSON.stringify(value ?? null, null, 2), MAX_VALUE_CHARS);

const replacement = (previous: string | null, current: string | null) =>
  h(
    "div",
    { class: "replacement" },
    previous === null ? h("span", {}, "nothing") : h("del", {}, previous),
    h("span", {}, " → "),
    current === null ? h("span", {}, "nothing") : h("ins", {}, current),
  );

function fieldChanges(changes: FieldChanges): Child {
  const all = Object.entries(changes);
  const rows = all
    .slice(0, MAX_FIELDS)
    .map(([path, { previous, current }]): [Child, Child] => [
      h("code", {}, path),
      replacement(jsonText(previous), jsonText(current)),
    ]);
  const more = all.length - rows.length;
  return all.length > 0 && [details(rows), more > 0 && aside(`And ${number(more)} more, which the API gives.`)];
}

function judgmentSummary({ meaningful, confidence, reason, meaningfulChanges }: Judgment): Child {
  return h(
    "div",
    { class: "judgment" },
    h(
      "div",
      { class: "row" },
      meaningful ? badge("warn", "Meaningful") : badge("plain", "Not meaningful"),
      aside(`Judged by a model, with ${confidence} confidence`),
    ),
    h("p", {}, reason),
    meaningfulChanges.map(({ before, after, reason }) => h("div", {}, replacement(before, after), aside(reason))),
  );
}

/** How a page differs from the last time: the judgment, the fields, then the text. */
export function difference({ diff, judgment }: Difference, url: string): Child {
  // `diff.json` is a text diff if `files` is a list. A schema's own field named `files` changes as an object.
  const fields = diff?.json && !Array.isArray(diff.json.files) && (diff.json as FieldChanges);
  return [
    judgment && judgmentSummary(judgment),
    fields && fieldChanges(fields),
    diff?.text && textDiff(diff.text, url),
  ];
}
