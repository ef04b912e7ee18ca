import type { Element } from "domhandler";
import { isUnmarked } from "../html/nodes.ts";

export const isPanel = (element: Element) => !isUnmarked(element) && element.attribs.role === "tabpanel";

/** The first of some tabs that have fewer panels than themselves. The others' content comes with a click. */
export function findTabWithoutPanel(elements: Element[]): Element | undefined {
  const withRole = (role: string) =>
    elements.filter((element) => !isUnmarked(element) && element.attribs.role === role);
  const tabs = withRole("tab");
  if (tabs.length < 2) return undefined;
  const panels = elements.filter(isPanel).length;
  return panels < tabs.length ? tabs[0] : undefined;
}
