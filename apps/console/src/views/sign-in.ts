import { actionHandler } from "../actions.ts";
import { key, urlOf } from "../api.ts";
import { h } from "../dom.ts";
import { aside, field, notice } from "../parts.ts";

export const brand = () =>
  h(
    "span",
    { class: "brand" },
    h("img", { src: urlOf("/console/files/icon.svg"), alt: "", width: 26, height: 26 }),
    "Longline",
  );

export function signInView(refusal: string | undefined, start: () => Promise<void>) {
  // A key with other characters cannot be sent in a header.
  const shape = { pattern: "[ -~]+", title: "A key has only ASCII letters, digits and punctuation." };
  const input = h("input", { type: "password", autocomplete: "off", required: true, ...shape });
  const onsubmit = actionHandler(async () => {
    key.set(input.value.trim());
    await start();
    return undefined;
  });
  return h(
    "main",
    { class: "door" },
    h(
      "form",
      { class: "card form", onsubmit },
      h("h1", {}, brand()),
      refusal && notice("bad", refusal),
      field("API key", input),
      h("button", { class: "primary" }, "Sign in"),
      aside("Use ", h("code", {}, "LONGLINE_API_KEY"), " or a team's key. It is kept until you close this tab."),
    ),
  );
}

export function unreachableView(message: string, start: () => Promise<void>) {
  const again = h("button", { type: "button", onclick: start }, "Try again");
  return h(
    "main",
    { class: "door" },
    h("div", { class: "card form" }, h("h1", {}, brand()), notice("bad", message), again),
  );
}
