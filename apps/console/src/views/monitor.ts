import { actionButton, announceChange, confirmed } from "../actions.ts";
import { call, read } from "../api.ts";
import { type Child, h } from "../dom.ts";
import { count, moment, number } from "../format.ts";
import { live } from "../live.ts";
import type { Check, Monitor, Target } from "../monitor-types.ts";
import { aside, card, details, empty, heading, outLink, pager, table } from "../parts.ts";
import type { ViewContext } from "../types.ts";
import {
  checkBadge,
  checkHref,
  durationOf,
  monitorBadge,
  readRows,
  summaryOf,
  triggerOf,
  urlsOrQueriesOf,
} from "./monitor-parts.ts";

const MAX_LISTED = 10;
const TARGET_NAMES: Record<Target["type"], string> = { scrape: "Pages", crawl: "Site", search: "Search" };

function actionsOf({ id, name, status }: Monitor): Child {
  const path = `/v2/monitor/${id}`;
  async function run() {
    await call(`${path}/run`, { method: "POST" }).finally(announceChange);
    return "A check has started.";
  }
  const setStatus = (wanted: Monitor["status"], outcome: string) => async () => {
    await call(path, { method: "PATCH", body: { status: wanted } }).finally(announceChange);
    return outcome;
  };
  async function remove() {
    const consequence = "Its checks and the pages that it compares with go too. This cannot be undone.";
    if (!(await confirmed(`Delete ${name}?`, consequence, "Delete monitor"))) return;
    await call(path, { method: "DELETE" });
    location.replace("#/monitors");
    return "The monitor is deleted.";
  }
  const toggle =
    status === "active"
      ? actionButton("Pause", setStatus("paused", "The monitor is paused."))
      : actionButton("Resume", setStatus("active", "The monitor is active."));
  // With a fixed data-key, the button keeps the focus when its label changes.
  toggle.dataset.key = "toggle";
  return [actionButton("Run now", run), toggle, actionButton("Delete", remove)];
}

function targetRow(target: Target): [Child, Child] {
  const all = urlsOrQueriesOf(target);
  const line = (text: string) => h("div", {}, target.type === "search" ? text : outLink(text, undefined, text));
  const more = all.length > MAX_LISTED && aside(`And ${number(all.length - MAX_LISTED)} more`);
  return [TARGET_NAMES[target.type], [all.slice(0, MAX_LISTED).map(line), more]];
}

function settingsOf({ schedule, nextRunAt, webhook, goal, judgeEnabled, retentionDays }: Monitor): Child {
  const { text, cron, timezone } = schedule;
  const judging = judgeEnabled ? "A model judges each change by it." : "Changes are not judged.";
  return details([
    ["Schedule", [text ?? h("code", {}, cron), aside(text && [h("code", {}, cron), " · "], timezone)]],
    ["Next run", nextRunAt ? [moment(nextRunAt), aside("In your own time zone")] : "None"],
    ["Webhook", webhook ? [webhook.url, aside(webhook.events.join(", "))] : "None"],
    ["Goal", goal ? [goal, aside(judging)] : "None"],
    ["History", `Kept for ${count(retentionDays, "day")}`],
  ]);
}

const about = (check: Check) => [
  h("a", { href: checkHref(check) }, moment(check.createdAt)),
  aside(triggerOf(check)),
  check.error && h("span", { class: "aside failed" }, check.error),
];

const checkTable = (checks: Check[]) =>
  table(checks, ({ id }) => id, [
    ["Check", about, "main"],
    ["Status", checkBadge],
    ["Pages", ({ summary }) => summaryOf(summary)],
    ["Duration", durationOf, "figure"],
    ["Credits", ({ actualCredits }) => actualCredits !== null && number(actualCredits), "figure"],
  ]);

export function monitorView({ id, query, signal }: ViewContext): Child {
  const path = `/v2/monitor/${id}`;
  const from = () => Promise.all([read<Monitor>(path, { signal }), readRows<Check>(`${path}/checks`, query, signal)]);
  const none = () =>
    query.has("from")
      ? empty("No more checks", "The first page has the newest.")
      : empty("No checks yet", "The first one records each page, and later ones compare with it. Run now starts one.");

  return [
    h("a", { class: "back", href: "#/monitors" }, "← All monitors"),
    live({ from, signal }, ([monitor, { rows, next }]) => [
      heading(monitor.name, [monitorBadge(monitor), " ", h("code", {}, monitor.id)], actionsOf(monitor)),
      h(
        "div",
        { class: "columns" },
        card("Targets", null, details(monitor.targets.map(targetRow))),
        card("Settings", null, settingsOf(monitor)),
      ),
      card("Checks", null, rows.length > 0 ? checkTable(rows) : none(), pager(query, next)),
    ]),
  ];
}
