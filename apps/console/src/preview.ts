import { actionButton, save } from "./actions.ts";
import { type Child, h, show } from "./dom.ts";
import { enrichment } from "./enrichment.ts";
import { duration, fileNameOf, number } from "./format.ts";
import { renderMarkdown } from "./markdown.ts";
import { outcomeBadge } from "./outcomes.ts";
import { aside, card, empty, notice, outLink } from "./parts.ts";
import type { PageDocument } from "./types.ts";

const MAX_SHOWN = 100_000;

/** A document as a page, as Markdown and as JSON, with downloads. */
export function preview(page: PageDocument) {
  const { markdown = "", warning, metadata } = page;
  const json = JSON.stringify(page, null, 2);
  const cut = (text: string, render: (shown: string) => Child) => [
    render(text.slice(0, MAX_SHOWN)),
    text.length > MAX_SHOWN &&
      notice("plain", `These are the first ${number(MAX_SHOWN)} characters. A download has all.`),
  ];
  const source = (text: string) => h("pre", { class: "source" }, text);
  const prose = (text: string) => h("article", { class: "prose", dir: "auto" }, renderMarkdown(text, metadata.url));
  const none = () =>
    empty("No Markdown", "The page has no text, or Markdown was not asked for. JSON shows what there is.");
  function overview(): Child {
    const added = enrichment(page, { prose: (text) => cut(text, prose), source: (text) => cut(text, source) });
    return markdown ? [added, cut(markdown, prose)] : (added ?? none());
  }
  const forms = {
    Preview: overview,
    Markdown: () => (markdown ? cut(markdown, source) : none()),
    JSON: () => cut(json, source),
  };

  const body = h("div", { class: "document" }, forms.Preview());
  const tabs = Object.entries(forms).map(([name, render]) => {
    function choose(): void {
      for (const tab of tabs) tab.ariaPressed = String(tab.textContent === name);
      show(body, render());
    }
    return h("button", { type: "button", "aria-pressed": String(name === "Preview"), onclick: choose }, name);
  });
  const download = (extension: string, text: string) =>
    actionButton(`Download .${extension}`, async () =>
      save(`${fileNameOf(metadata.url)}.${extension}`, new Blob([text])),
    );
  const facts = [
    `Status ${metadata.statusCode}`,
    metadata.renderedWith,
    metadata.elapsedMs !== undefined && duration(metadata.elapsedMs),
  ].filter(Boolean);

  return card(
    String(metadata.title || "Untitled page"),
    h("div", { class: "row" }, markdown && download("md", markdown), download("json", json)),
    h(
      "div",
      { class: "row facts" },
      h("div", { class: "choices" }, tabs),
      metadata.outcome && outcomeBadge(metadata.outcome),
      aside(facts.join(" · ")),
      outLink(metadata.url, undefined, "Open the original"),
    ),
    warning && notice("warn", warning),
    body,
  );
}
