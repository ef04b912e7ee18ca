import { type Child, h } from "./dom.ts";

export type Tone = "good" | "busy" | "warn" | "bad" | "plain";

export const badge = (tone: Tone, text: string) => h("span", { class: `badge ${tone}` }, text);
export const aside = (...text: Child[]) => h("span", { class: "aside" }, text);

export const notice = (tone: Tone, ...text: Child[]) =>
  h("p", { class: `notice ${tone}`, role: tone === "bad" ? "alert" : undefined }, text);

export const empty = (title: string, ...hint: Child[]) =>
  h("div", { class: "empty" }, h("strong", {}, title), h("p", {}, hint));

export interface Rights {
  admin: boolean;
  /** The gateway serves `/admin` on another port. */
  hidesAdmin: boolean;
}

export const canAdminister = ({ admin, hidesAdmin }: Rights) => admin && !hidesAdmin;

export const adminsOnly = ({ hidesAdmin }: Rights, what: string) =>
  hidesAdmin
    ? empty("This needs the admin port", `${what} Open the console on LONGLINE_ADMIN_PORT, with an admin key.`)
    : empty("This needs an admin key", `${what} Sign out, then sign in with an admin key.`);

export const heading = (title: string, about: Child, ...actions: Child[]) =>
  h(
    "header",
    { class: "heading" },
    h("div", {}, h("h1", {}, title), h("p", {}, about)),
    h("div", { class: "row" }, actions),
  );

export const card = (title: string, tools: Child, ...body: Child[]) =>
  h("section", { class: "card" }, h("header", {}, h("h2", {}, title), tools), body);

export const field = (label: string, control: HTMLElement) =>
  h("label", { class: "field" }, h("span", {}, label), control);
export const check = (label: Child, control: HTMLElement) => h("label", { class: "check" }, control, label);

/** It scrolls when it is long, so the keyboard must be able to reach it. */
export const jsonBlock = (label: string, value: object) =>
  h("pre", { class: "json", tabindex: 0, role: "group", "aria-label": label }, JSON.stringify(value, null, 2));

export function tiles(figures: Record<string, string>) {
  const tile = ([name, figure]: [string, string]) => h("div", {}, h("dt", {}, name), h("dd", {}, figure));
  return h("dl", { class: "tiles" }, Object.entries(figures).map(tile));
}

/** Named values. One that is empty is left out. */
export function details(rows: [name: Child, value: Child][]) {
  const pairs = rows.map(([name, value]) => value && [h("dt", {}, name), h("dd", {}, value)]);
  return h("dl", { class: "details" }, pairs);
}

/**
 * A column's class is `main` for the one that takes the spare width, `third` for three that share it, `figure` for
 * numbers, `actions` for buttons.
 */
type Column<Row> = [name: string, cell: (row: Row) => Child, kind?: "main" | "third" | "figure" | "actions"];

export function table<Row>(rows: Row[], keyOf: (row: Row) => string, columns: Column<Row>[]) {
  const head = columns.map(([name, , kind]) => h("th", { scope: "col", class: kind }, h("span", {}, name)));
  const cellsOf = (row: Row) =>
    columns.map(([name, cell, kind]) => h("td", { class: kind, "data-label": name }, cell(row)));
  const body = rows.map((row) => h("tr", { "data-key": keyOf(row) }, cellsOf(row)));
  return h("table", { class: "list" }, h("thead", {}, h("tr", {}, head)), h("tbody", {}, body));
}

/** This view's address with some of its query changed. "" removes a value. */
export function hrefWith(query: URLSearchParams, changes: Record<string, string>): string {
  const entries = Object.entries({ ...Object.fromEntries(query), ...changes }).filter(([, value]) => value !== "");
  return (
    location.hash.replace(/\?.*/, "").replace(/^#?\/?/, "#/") +
    (entries.length ? `?${new URLSearchParams(entries)}` : "")
  );
}

/** Links that choose one value of the query. The first is the default. */
export function choices(label: string, query: URLSearchParams, name: string, options: [value: string, text: string][]) {
  const links = options.map(([value, text]) => {
    const current = (query.get(name) ?? "") === value && "true";
    return h(
      "a",
      { id: `${name}-${value}`, href: hrefWith(query, { [name]: value, from: "" }), "aria-current": current },
      text,
    );
  });
  return h("nav", { class: "choices", "aria-label": label }, links);
}

export function pager(query: URLSearchParams, next: number | null): Child {
  const link = (text: string, from: string) => h("a", { class: "button", href: hrefWith(query, { from }) }, text);
  const links = [query.has("from") && link("First page", ""), next !== null && link("Next page", String(next))];
  return links.some(Boolean) && h("nav", { class: "row end pager", "aria-label": "Paging" }, links);
}

/** A link out for http(s), and only the text for anything else. */
export function outLink(href: string, base: string | undefined, text: Child): Child {
  const url = URL.parse(href, base);
  if (url?.protocol !== "http:" && url?.protocol !== "https:") return text;
  return h("a", { href: url.href, target: "_blank", rel: "noopener noreferrer" }, text);
}
