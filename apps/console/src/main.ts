import { ApiError, key, messageOf, read, urlOf } from "./api.ts";
import { type Child, h, show } from "./dom.ts";
import { empty, heading } from "./parts.ts";
import type { Session, ViewContext } from "./types.ts";
import { checkView } from "./views/check.ts";
import { deliveriesView } from "./views/deliveries.ts";
import { domainsView } from "./views/domains.ts";
import { goneView } from "./views/gone.ts";
import { jobView } from "./views/job.ts";
import { jobsView } from "./views/jobs.ts";
import { keysView } from "./views/keys.ts";
import { monitorView } from "./views/monitor.ts";
import { monitorsView } from "./views/monitors.ts";
import { pageView } from "./views/page.ts";
import { playgroundView } from "./views/playground.ts";
import { seriesView } from "./views/series.ts";
import { brand, signInView, unreachableView } from "./views/sign-in.ts";
import { skippedView } from "./views/skipped.ts";
import { storeHealth } from "./views/store-health.ts";

function jobsSection(context: ViewContext): Child {
  if (!context.id) return jobsView(context);
  if (context.query.get("list") === "gone") return goneView(context);
  if (context.query.get("list") === "skipped") return skippedView(context);
  return context.query.has("position") ? pageView(context) : jobView(context);
}

const SECTIONS: [name: string, title: string, view: (context: ViewContext) => Child][] = [
  ["jobs", "Jobs", jobsSection],
  ["series", "Series", seriesView],
  [
    "monitors",
    "Monitors",
    (context) => (context.id ? (context.query.get("check") ? checkView : monitorView) : monitorsView)(context),
  ],
  ["playground", "Playground", playgroundView],
  ["domains", "Domains", domainsView],
  ["webhooks", "Webhooks", deliveriesView],
  ["keys", "Keys", keysView],
];

const app = document.getElementById("app") ?? document.body;
let currentView = new AbortController();
let navigate: (() => void) | undefined;

function askForKey(refusal?: string): void {
  currentView.abort();
  navigate = undefined;
  key.forget();
  for (const dialog of document.querySelectorAll("dialog")) dialog.close();
  document.title = "Sign in · Longline";
  show(app, signInView(refusal, start));
  app.querySelector("input")?.focus();
}

function open(session: Session): void {
  const links = SECTIONS.map(([name, title]) => h("a", { href: `#/${name}` }, title));
  const main = h("main", { tabindex: -1 });
  const account = h(
    "div",
    { class: "account" },
    h("a", { href: urlOf("/docs"), target: "_blank" }, "API reference"),
    h("span", { class: "team" }, `Team: ${session.teamName}`),
    key.get() && h("button", { type: "button", onclick: () => askForKey() }, "Sign out"),
  );
  const skip = h("button", { type: "button", class: "skip", onclick: () => main.focus() }, "Skip to content");
  const bar = h("header", { class: "bar" }, brand(), h("nav", { "aria-label": "Sections" }, links), account);
  show(app, skip, bar, storeHealth(), main);

  function render(): void {
    currentView.abort();
    currentView = new AbortController();
    const [, name = "jobs", id = "", query] = /^#\/([^/?]+)?(?:\/([\w-]*))?[^?]*(?:\?(.*))?/.exec(location.hash) ?? [];
    const [, title = "Not found", view] = SECTIONS.find(([section]) => section === name) ?? [];
    for (const link of links) link.ariaCurrent = link.hash === `#/${name}` ? "page" : null;
    document.title = `${title} · Longline`;
    const context = { session, id, query: new URLSearchParams(query), signal: currentView.signal };
    show(
      main,
      view ? view(context) : [heading(title, null), empty("The console has no such page", "Choose a section above.")],
    );
  }

  navigate = () => {
    // A filter keeps the focus. Anything else has led to new content, which is read from its start.
    const focusedId = document.activeElement?.id;
    render();
    const filter = focusedId ? document.getElementById(focusedId) : null;
    (filter ?? main).focus({ preventScroll: !filter });
    if (!filter) scrollTo(0, 0);
  };
  render();
}

async function start(): Promise<void> {
  try {
    open(await read<Session>("/console/api/session"));
  } catch (error) {
    if (!(error instanceof ApiError && error.status === 401)) show(app, unreachableView(messageOf(error), start));
  }
}

addEventListener("keyrefused", (event) => askForKey((event as CustomEvent<string | null>).detail ?? undefined));
addEventListener("hashchange", () => navigate?.());
await start();
