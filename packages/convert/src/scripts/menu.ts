import type { Element } from "domhandler";
import { isElement } from "../html/tree.ts";
import { isNamed } from "../quality/region.ts";

const MENU_CLASS = /(?:^|[^a-z])(?:side-?(?:bar|nav)|toc|chapters)(?:$|[^a-z])|^(?:nav|navbar|navigation|menu)$/i;
const MENU_ID =
  /side-?(?:bar|nav)|(?:^|[^a-z])(?:nav|navbar|navigation|menu|toc|tree|chapters)(?:$|[^a-z])|^header(?:$|-placeholder)/i;
const PART_OF_MENU =
  /toggle|icon|overlay|backdrop|button|btn|burger|mobile|arrow|handle|spacer|divider|separator|mask|shadow|item|drop|search|skip|jump|hid[de]|user|footer|sticky|float|empty|sub/i;
const LISTS = new Set(["div", "ul", "ol", "section"]);

/** Whether an element that is empty is where a menu would be. */
export function isEmptyMenu(element: Element): boolean {
  const { name, attribs } = element;
  const { id, class: classes } = attribs;
  const isCustom = name.includes("-");
  if (name !== "nav" && name !== "aside" && !isCustom && !LISTS.has(name)) return false;
  const isMenu =
    name === "nav" ||
    (isCustom && MENU_ID.test(name)) ||
    (id !== undefined && (name === "aside" || MENU_ID.test(id))) ||
    (classes !== undefined && MENU_CLASS.test(classes)) ||
    ((name === "ul" || id !== undefined) && isInMenu(element));
  return isMenu && !isNamed(element, PART_OF_MENU);
}

export const isInMenu = ({ parent }: Element): boolean =>
  parent !== null && isElement(parent) && (parent.name === "nav" || MENU_ID.test(parent.attribs.id ?? ""));
