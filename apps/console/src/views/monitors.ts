import { curlOf } from "../curl.ts";
import { type Child, h } from "../dom.ts";
import { moment } from "../format.ts";
import { live } from "../live.ts";
import type { Monitor } from "../monitor-types.ts";
import { aside, card, empty, heading, pager, table } from "../parts.ts";
import type { Session, ViewContext } from "../types.ts";
import { checkBadge, monitorBadge, readRows, summaryOf } from "./monitor-parts.ts";

const EXAMPLE = {
  name: "Pricing",
  schedule: { text: "daily at 9:00", timezone: "UTC" },
  targets: [{ type: "scrape", urls: ["https://example.com/pricing"] }],
};

const scheduleOf = ({ schedule: { text, cron, timezone } }: Monitor) => [
  h("span", { class: "name" }, text ?? h("code", {}, cron)),
  aside(timezone),
];

const lastRunOf = ({ lastRunAt, currentCheckId }: Monitor) =>
  lastRunAt ? [moment(lastRunAt), currentCheckId && aside("Running now")] : aside("Never");

/** A check that failed or was skipped has no counts worth showing. */
function lastCheckOf({ lastCheckStatus: status, lastCheckSummary: summary }: Monitor): Child {
  return status === "failed" || status === "skipped_no_credits"
    ? checkBadge({ status })
    : summary && summaryOf(summary);
}

const monitorTable = (monitors: Monitor[]) =>
  table(monitors, ({ id }) => id, [
    ["Monitor", ({ id, name }) => h("a", { href: `#/monitors/${id}` }, name), "main"],
    ["Status", monitorBadge],
    ["Schedule", scheduleOf],
    ["Next run", ({ nextRunAt }) => (nextRunAt ? moment(nextRunAt) : aside("None"))],
    ["Last run", lastRunOf],
    ["Last check", lastCheckOf],
  ]);

function firstSteps(session: Session): Child {
  const command = h("code", {}, curlOf(session, "/v2/monitor", EXAMPLE));
  return [
    empty("No monitors yet", "A monitor checks pages, a site or a search on a schedule. This command creates one."),
    h("div", { class: "example" }, h("pre", { class: "source" }, command)),
  ];
}

export function monitorsView({ session, query, signal }: ViewContext): Child {
  const from = () => readRows<Monitor>("/v2/monitor", query, signal);
  const none = () =>
    query.has("from") ? empty("No more monitors", "The first page has the newest.") : firstSteps(session);
  return [
    heading("Monitors", "What your team watches for changes. Runs are shown in your own time zone."),
    card(
      "All monitors",
      null,
      live({ from, signal }, ({ rows, next }) => [rows.length > 0 ? monitorTable(rows) : none(), pager(query, next)]),
    ),
  ];
}
