import { actionButton, announceChange } from "../actions.ts";
import { read } from "../api.ts";
import { type Child, h, patch } from "../dom.ts";
import { count, moment, number } from "../format.ts";
import { live } from "../live.ts";
import { aside, badge, card, choices, empty, heading, pager, type Tone, table } from "../parts.ts";
import type { ViewContext } from "../types.ts";
import { checkHref } from "./monitor-parts.ts";

interface Owner {
  id: string;
  kind: string;
  monitorId?: string;
}

interface Delivery {
  id: string;
  owner: Owner;
  sentAs: string;
  endpoint: string;
  pageUrl: string | null;
  /** Above 1 for an event that holds many pages. `pageUrl` is then one of them. */
  pages: number;
  status: "pending" | "delivered" | "failed";
  attempts: number;
  lastStatusCode: number | null;
  lastError: string | null;
  createdAt: string;
}

interface Log {
  owner?: Owner;
  deliveries: Delivery[];
  next: number | null;
}

const STATES: Record<Delivery["status"], [Tone, string]> = {
  pending: ["busy", "Pending"],
  delivered: ["good", "Delivered"],
  failed: ["bad", "Failed"],
};

const replay = (owner: string, what: string) => async () => {
  const { replayed } = await read<{ replayed: number }>(`${owner}/replay`, { method: "POST" });
  announceChange();
  // `replayed` counts an event once for each of its pages, so it is not shown.
  return replayed > 0 ? `Sending ${what} again.` : "No delivery has failed.";
};

/** A link only where the console has a view to open. */
function ownerName({ id, kind, monitorId }: Owner): Child {
  const name = [`${kind} `, h("code", {}, id.slice(0, 8))];
  if (monitorId) return h("a", { href: checkHref({ monitorId, id }) }, name);
  return kind === "crawl" || kind === "batch" ? h("a", { href: `#/jobs/${id}` }, name) : name;
}

function about({ sentAs, endpoint, pageUrl, pages, lastError }: Delivery): Child {
  const failure = lastError && h("span", { class: "aside failed" }, lastError);
  const subject = pages > 1 ? `${count(pages, "page")}: ${pageUrl} and ${number(pages - 1)} more` : pageUrl;
  return [h("strong", {}, sentAs), ` to ${endpoint}`, subject && aside(subject), failure];
}

const deliveryTable = (deliveries: Delivery[]) =>
  table(deliveries, ({ id }) => id, [
    ["Event", about, "main"],
    // A warning about credits belongs to no job that can be opened.
    ["Job", ({ owner }) => owner.kind !== "notice" && ownerName(owner)],
    ["Status", ({ status }) => badge(...STATES[status])],
    ["Answer", ({ lastStatusCode }) => String(lastStatusCode ?? "None"), "figure"],
    ["Attempts", ({ attempts }) => number(attempts), "figure"],
    ["Created", ({ createdAt }) => moment(createdAt)],
    [
      "Actions",
      ({ id, sentAs }) => actionButton("Replay", replay(`/v1/deliveries/${id}`, "the event"), sentAs),
      "actions",
    ],
  ]);

export function deliveriesView({ query, signal }: ViewContext): Child {
  const job = query.get("job");
  const none = () =>
    query.has("show")
      ? empty("No such deliveries", "Choose All to see the others.")
      : empty("No deliveries", "Give a job or a monitor a ", h("code", {}, "webhook"), ", and its events appear here.");

  const top = h(
    "div",
    {},
    heading("Webhooks", job ? "The events of one job, newest first." : "Your team's events, newest first."),
  );
  function render({ owner, deliveries, next }: Log): Child {
    if (owner) {
      const replayAll = actionButton(
        "Replay all that failed",
        replay(`/v1/jobs/${owner.id}/deliveries`, "the failed events"),
      );
      patch(top, heading("Webhooks", ["The events of ", ownerName(owner), ", newest first."], replayAll));
    }
    return [deliveries.length > 0 ? deliveryTable(deliveries) : none(), pager(query, next)];
  }

  return [
    top,
    card(
      "Deliveries",
      choices("Status", query, "show", [
        ["", "All"],
        ["pending", "Pending"],
        ["delivered", "Delivered"],
        ["failed", "Failed"],
      ]),
      live({ from: `/console/api/deliveries?${query}`, signal }, render),
    ),
  ];
}
