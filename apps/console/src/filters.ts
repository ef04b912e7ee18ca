import { announceChange } from "./actions.ts";
import { type Child, h, patch } from "./dom.ts";
import { hrefWith } from "./parts.ts";

// These filters change the address and the view's `query` without rebuilding the view. So what the user is typing, the
// focus and the scroll position all stay. A live region must read `query` each time that it loads.

const TYPING_PAUSE_MS = 300;
const MAX_SEARCH_CHARS = 200;

function setFilter(query: URLSearchParams, name: string, value: string, step: "pushState" | "replaceState"): void {
  history[step](null, "", hrefWith(query, { [name]: value, from: "" }));
  query.delete("from");
  if (value) query.set(name, value);
  else query.delete(name);
  announceChange();
}

export function filterLink(query: URLSearchParams, name: string, value: string, ...text: Child[]) {
  function onclick(event: Event): void {
    const { ctrlKey, metaKey, shiftKey } = event as MouseEvent;
    if (ctrlKey || metaKey || shiftKey) return;
    event.preventDefault();
    setFilter(query, name, value, "pushState");
  }
  const isCurrent = (query.get(name) ?? "").split(",").includes(value);
  const href = hrefWith(query, { [name]: value, from: "" });
  return h("a", { href, "aria-current": isCurrent && "true", onclick }, text);
}

export function searchBox(label: string, query: URLSearchParams, signal: AbortSignal) {
  let timer: number | undefined;
  function search(): void {
    clearTimeout(timer);
    if (!signal.aborted) setFilter(query, "search", input.value.trim(), "replaceState");
  }
  const input = h("input", {
    type: "search",
    value: query.get("search") ?? "",
    placeholder: label,
    maxlength: MAX_SEARCH_CHARS,
    "aria-label": label,
    autocapitalize: "off",
    spellcheck: "false",
    onkeydown: (event) => void ((event as KeyboardEvent).key === "Enter" && search()),
    oninput() {
      clearTimeout(timer);
      timer = setTimeout(search, TYPING_PAUSE_MS);
    },
  });
  return h("div", { class: "search", role: "search" }, input);
}

/** For links outside a live region, whose addresses must follow the filters. */
export function followingFilters(signal: AbortSignal, render: () => Child) {
  const region = h("div", {}, render());
  addEventListener("datachanged", () => patch(region, render()), { signal });
  return region;
}
