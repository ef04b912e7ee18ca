import { actionHandler, copyButton } from "../actions.ts";
import { call, messageOf } from "../api.ts";
import { curlOf } from "../curl.ts";
import { type Child, h, show } from "../dom.ts";
import { card, check, empty, field, heading, notice } from "../parts.ts";
import { preview } from "../preview.ts";
import type { PageDocument, ViewContext } from "../types.ts";

const select = (options: Record<string, string>) =>
  h(
    "select",
    {},
    Object.entries(options).map(([value, text]) => h("option", { value }, text)),
  );

/** A crawl's options that have a checkbox, with the server's defaults. */
const CRAWL_RULES = [
  { name: "foldDuplicates", text: "Skip duplicates", isOn: true },
  { name: "avoidTraps", text: "Avoid traps", isOn: true },
  { name: "avoidActionLinks", text: "Skip sign-out and basket links", isOn: true },
  { name: "obeyRobotsTags", text: "Obey noindex and nofollow", isOn: false },
];

export function playgroundView({ session, query, signal }: ViewContext): Child {
  const mode = select({ scrape: "Scrape one page", crawl: "Crawl a site" });
  if (query.get("mode") === "crawl") mode.value = "crawl";
  const url = h("input", {
    required: true,
    inputmode: "url",
    placeholder: "https://example.com",
    autocapitalize: "off",
    spellcheck: "false",
  });
  const browser = select({ auto: "When needed", true: "Always", false: "Never" });
  const limit = h("input", { type: "number", min: 1, value: 25, required: true });
  const depth = h("input", { type: "number", min: 0, placeholder: "Any" });
  const mainOnly = h("input", { type: "checkbox", checked: true });
  const links = h("input", { type: "checkbox" });
  const rules = CRAWL_RULES.map((rule) => ({ ...rule, box: h("input", { type: "checkbox", checked: rule.isOn }) }));
  const crawlFields = h(
    "fieldset",
    {},
    field("Page limit", limit),
    field("Link depth", depth),
    rules.map(({ text, box }) => check(text, box)),
  );
  const submit = h("button", { class: "primary" });
  const command = h("code");
  const outcome = h(
    "div",
    { "aria-live": "polite" },
    empty("Nothing scraped yet", "A scrape's result appears here. A crawl opens as a job."),
  );

  /** Both the request and its curl command are made from this, so they always agree. */
  function requestOf() {
    const options = {
      formats: links.checked ? ["markdown", "links"] : ["markdown"],
      onlyMainContent: mainOnly.checked,
      ...(browser.value !== "auto" && { renderJs: browser.value === "true" }),
    };
    const target = { url: url.value.trim() || url.placeholder };
    if (mode.value === "scrape") return { path: "/v2/scrape", body: { ...target, ...options } };
    const reach = { limit: Number(limit.value), ...(depth.value && { maxDiscoveryDepth: Number(depth.value) }) };
    const changed = rules.filter(({ isOn, box }) => box.checked !== isOn).map(({ name, isOn }) => [name, !isOn]);
    return { path: "/v2/crawl", body: { ...target, ...reach, ...Object.fromEntries(changed), scrapeOptions: options } };
  }

  function updateCommand(): void {
    crawlFields.hidden = crawlFields.disabled = mode.value !== "crawl";
    submit.textContent = mode.value === "crawl" ? "Start crawl" : "Scrape";
    const { path, body } = requestOf();
    command.textContent = curlOf(session, path, body);
  }

  async function run(): Promise<string | undefined> {
    const { path, body } = requestOf();
    show(outcome, h("p", { class: "empty loading" }, "Working…"));
    try {
      const answer = await call<{ id?: string; data?: PageDocument; warning?: string }>(path, {
        method: "POST",
        body,
        signal,
      });
      if (answer.data) show(outcome, preview({ ...answer.data, warning: answer.data.warning ?? answer.warning }));
      else location.hash = `#/jobs/${answer.id}`;
      return answer.data ? undefined : answer.warning;
    } catch (error) {
      show(outcome, notice("bad", messageOf(error)));
      return undefined;
    }
  }

  updateCommand();
  const form = h(
    "form",
    { class: "form", oninput: updateCommand, onsubmit: actionHandler(run) },
    field("URL", url),
    h("div", { class: "pair" }, field("Action", mode), field("Use the browser", browser)),
    crawlFields,
    h("div", { class: "row spread" }, check("Main content only", mainOnly), check("List links", links), submit),
  );
  return [
    heading("Playground", "Try a request, then take its command with you."),
    h(
      "div",
      { class: "columns" },
      card("Request", null, form),
      card("The same with curl", copyButton(command), h("pre", { class: "source" }, command)),
    ),
    outcome,
  ];
}
