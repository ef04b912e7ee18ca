import { actionButton, announceChange, confirmed } from "../actions.ts";
import { request } from "../api.ts";
import { type Child, h } from "../dom.ts";
import { count, moment, number } from "../format.ts";
import { live } from "../live.ts";
import { card, empty, heading, pager, table } from "../parts.ts";
import type { ViewContext } from "../types.ts";

interface Series {
  name: string;
  pages: number;
  lastRunAt: string;
}

function deleteButton({ name, pages }: Series): Child {
  async function remove() {
    const consequence = `Longline forgets its ${count(pages, "page")}, so its next run gives every page as new. Its jobs stay.`;
    if (!(await confirmed(`Delete ${name}?`, consequence, "Delete series"))) return;
    await request(`/v1/series/${encodeURIComponent(name)}`, { method: "DELETE" }).finally(announceChange);
    return "The series is deleted.";
  }
  return actionButton("Delete", remove, name);
}

function seriesTable(all: Series[]): Child {
  return table(all, ({ name }) => name, [
    ["Series", ({ name }) => h("strong", {}, name), "main"],
    ["Pages", ({ pages }) => number(pages), "figure"],
    ["Last run", ({ lastRunAt }) => moment(lastRunAt)],
    ["Actions", deleteButton, "actions"],
  ]);
}

export function seriesView({ query, signal }: ViewContext): Child {
  const none = () =>
    query.has("from")
      ? empty("No more series", "Go to the first page.")
      : empty("No series yet", "Give a batch or a crawl ", h("code", {}, "onlyChanged"), " with a name to start one.");
  const render = ({ series, next }: { series: Series[]; next: number | null }) => [
    series.length > 0 ? seriesTable(series) : none(),
    pager(query, next),
  ];
  return [
    heading("Series", "A series remembers its pages from run to run, so that a job gives only what has changed."),
    card("All series", null, live({ from: `/console/api/series?${query}`, signal }, render)),
  ];
}
