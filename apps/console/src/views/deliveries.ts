import { actionButton, announceChange } from "../actions.ts";
import { read } from "../api.ts";
import { type Child, h } from "../dom.ts";
import { count, moment, number } from "../format.ts";
import { live } from "../live.ts";
import { aside, badge, card, choices, empty, heading, pager, type Tone, table } from "../parts.ts";
import type { Visit } from "../types.ts";

interface Delivery {
  id: string;
  jobId: string;
  event: string;
  endpoint: string;
  pageUrl: string | null;
  status: "pending" | "delivered" | "failed";
  attempts: number;
  lastStatusCode: number | null;
  lastError: string | null;
  createdAt: string;
}

const STATES: Record<Delivery["status"], [Tone, string]> = {
  pending: ["busy", "Pending"],
  delivered: ["good", "Delivered"],
  failed: ["bad", "Failed"],
};

const replay = (owner: string) => async () => {
  const { replayed } = await read<{ replayed: number }>(`${owner}/replay`, { method: "POST" });
  announceChange();
  return replayed > 0 ? `Sending ${count(replayed, "event")} again.` : "No delivery has failed.";
};

const jobLink = (id: string) => h("a", { href: `#/jobs/${encodeURIComponent(id)}` }, h("code", {}, id.slice(0, 8)));

function about({ event, endpoint, pageUrl, lastError }: Delivery): Child {
  const failure = lastError && h("span", { class: "aside failed" }, lastError);
  return [h("strong", {}, event), ` to ${endpoint}`, pageUrl && aside(pageUrl), failure];
}

const deliveryTable = (deliveries: Delivery[]) =>
  table(deliveries, ({ id }) => id, [
    ["Event", about, "main"],
    // A warning about credits belongs to no job that can be opened.
    ["Job", ({ event, jobId }) => event !== "creditLow" && jobLink(jobId)],
    ["Status", ({ status }) => badge(...STATES[status])],
    ["Answer", ({ lastStatusCode }) => String(lastStatusCode ?? "None"), "figure"],
    ["Attempts", ({ attempts }) => number(attempts), "figure"],
    ["Created", ({ createdAt }) => moment(createdAt)],
    ["Actions", ({ id, event }) => actionButton("Replay", replay(`/v1/deliveries/${id}`), event), "actions"],
  ]);

export function deliveriesView({ query, signal }: Visit): Child {
  const job = query.get("job");
  const none = () =>
    query.has("show")
      ? empty("No such deliveries", "Choose All to see the others.")
      : empty("No deliveries", "Give a crawl or a batch a ", h("code", {}, "webhook"), ", and its events appear here.");

  return [
    heading(
      "Webhooks",
      job ? ["The events of job ", jobLink(job), ", newest first."] : "Your team's events, newest first.",
      job && actionButton("Replay all that failed", replay(`/v1/jobs/${encodeURIComponent(job)}/deliveries`)),
    ),
    card(
      "Deliveries",
      choices("Status", query, "show", [
        ["", "All"],
        ["pending", "Pending"],
        ["delivered", "Delivered"],
        ["failed", "Failed"],
      ]),
      live<{ deliveries: Delivery[]; next: number | null }>(
        { from: `/console/api/deliveries?${query}`, signal },
        ({ deliveries, next }) => [deliveries.length > 0 ? deliveryTable(deliveries) : none(), pager(query, next)],
      ),
    ),
  ];
}
