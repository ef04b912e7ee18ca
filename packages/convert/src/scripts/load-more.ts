import { BROWSER_MARK } from "@longline/core/light";
import type { Element } from "domhandler";
import { textOf } from "../html/tree.ts";
import type { Description } from "../metadata.ts";
import { anywhere } from "../quality/wording/phrases.ts";
import { createPlaces } from "./place.ts";

// "Show more" alone mostly unfolds text that is there already.
const LOADS_MORE = anywhere(
  "^load (?:\\d+ )?(?:more|older)|^(?:show|view|see) (?:\\d+ )?more (?:results|items|products|posts|articles|stories|jobs|events)",
  "^(?:mehr|weitere)(?: \\S+)? laden|^charger (?:plus|la suite|davantage)|^(?:voir|afficher) plus d(?:e résultats|e produits|.articles)",
  "^cargar más|^carregar mais|^carica (?:altr|di più)|^meer(?: \\S+)? laden|^laad meer|^ladda (?:fler|mer)|^(?:załaduj|wczytaj) więcej",
  "^загрузить ещ[её]|^daha fazla yükle|^加载更多|^載入更多|^(?:さらに|もっと)読み込|^더 불러오기",
);
const LONGEST_LABEL = 40;

const labelOf = (button: Element) => textOf(button).trim();

/** A warning if the content has a button that loads more of a list. Nothing presses it. */
export function loadMoreWarning({ candidates, declared }: Description): string | undefined {
  if (declared.script.length === 0) return undefined;
  const found = candidates.buttons.find((button) => {
    const label = labelOf(button);
    if (label === "" || label.length > LONGEST_LABEL || !LOADS_MORE.test(label.toLowerCase())) return false;
    const placeOf = createPlaces();
    const isOff = button.attribs.disabled !== undefined || button.attribs[BROWSER_MARK] === "hidden";
    return !isOff && placeOf(button).region === "content" && !placeOf(button.parent as Element).isAside;
  });
  return (
    found &&
    `The page has a button ${JSON.stringify(labelOf(found))}, and what that loads is missing. A click action can press it.`
  );
}
