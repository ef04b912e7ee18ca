import { messageOf } from "./api.ts";
import { type Child, h } from "./dom.ts";

const TOAST_MS = 6_000;
const running = new WeakSet<EventTarget>();

function toast(message: string, tone: "good" | "bad" = "good"): void {
  const element = h("p", { class: `toast ${tone}` }, message);
  document.getElementById("toasts")?.append(element);
  setTimeout(() => element.remove(), TOAST_MS);
}

/** Makes every live region reload now. */
export const announceChange = () => dispatchEvent(new Event("datachanged"));

/** An event handler that shows the text that `work` gives, or its error. It ignores repeats while `work` runs. */
export function actionHandler(work: () => Promise<string | undefined>) {
  return async (event: Event) => {
    event.preventDefault();
    const source = event.currentTarget;
    // The second half of a double click would land on what the first has made of the button, such as Resume.
    const isRepeat = event instanceof MouseEvent && event.detail > 1;
    if (!source || isRepeat || running.has(source)) return;
    running.add(source);
    try {
      const outcome = await work();
      if (outcome) toast(outcome);
    } catch (error) {
      toast(messageOf(error), "bad");
    } finally {
      running.delete(source);
    }
  };
}

export function actionButton(label: string, work: () => Promise<string | undefined>, about?: string) {
  const name = about && `${label} ${about}`;
  return h("button", { type: "button", "data-key": label, "aria-label": name, onclick: actionHandler(work) }, label);
}

/** Resolves with the value of the button that closed it, or "" for Escape. */
export function dialog(title: string, body: Child, buttons: Child): Promise<string> {
  const element = h(
    "dialog",
    { "aria-label": title },
    h("h2", {}, title),
    body,
    h("div", { class: "row end" }, buttons),
  );
  element.onclick = ({ target }) => {
    if (target instanceof HTMLButtonElement && target.value) element.close(target.value);
  };
  document.body.append(element);
  element.showModal();
  return new Promise((resolve) => {
    element.onclose = () => {
      element.remove();
      resolve(element.returnValue);
    };
  });
}

export async function confirmed(title: string, consequence: string, verb: string): Promise<boolean> {
  const buttons = [h("button", { value: "no" }, "Go back"), h("button", { value: "yes", class: "danger" }, verb)];
  return (await dialog(title, h("p", {}, consequence), buttons)) === "yes";
}

export function copyButton(source: Element) {
  return actionButton("Copy", async () => {
    // Browsers deny the clipboard to a page that came over plain HTTP from another machine.
    if (!isSecureContext) {
      getSelection()?.selectAllChildren(source);
      return "Selected. Copy it with your keyboard.";
    }
    await navigator.clipboard.writeText(source.textContent ?? "");
    return "Copied.";
  });
}

export function save(name: string, content: Blob): undefined {
  const href = URL.createObjectURL(content);
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
