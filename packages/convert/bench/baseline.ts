import { createRequire } from "node:module";
import { load } from "cheerio";
import TurndownService from "turndown";

const NEVER_SHOWN = "script, style, noscript, meta, head";
const FURNITURE = `header footer nav aside .header .top .navbar #header .footer .bottom #footer .sidebar .side .aside
  #sidebar .modal .popup #modal .overlay .ad .ads .advert #ad .lang-selector .language #language-selector .social
  .social-media .social-links #social .menu .navigation #nav .breadcrumbs #breadcrumbs .share #share .widget #widget
  .cookie #cookie`.split(/\s+/);

const createTurndown = () => new TurndownService({ headingStyle: "atx", codeBlockStyle: "fenced" });
const { gfm } = createRequire(import.meta.url)("joplin-turndown-plugin-gfm") as { gfm: TurndownService.Plugin };

/** cheerio, a blocklist of selectors and Turndown, used as Firecrawl does: a search for each selector, and GFM tables. */
export const convertAsUsual = converter(FURNITURE, createTurndown().use(gfm));

/** The same three at their cheapest: one search for all the selectors, and no tables. */
export const convertLeanly = converter([FURNITURE.join(", ")], createTurndown());

function converter(selectors: string[], turndown: TurndownService) {
  return (bytes: Buffer, url: string) => turndown.turndown(withoutFurniture(bytes, url, selectors));
}

function withoutFurniture(bytes: Buffer, url: string, selectors: string[]): string {
  const $ = load(bytes.toString());
  $(NEVER_SHOWN).remove();
  for (const selector of selectors) $(selector).not("html, body, :has(#main)").remove();
  for (const { attribs } of $("a[href], img[src]")) {
    for (const name of ["href", "src"]) {
      const absolute = attribs[name] && URL.parse(attribs[name], url)?.href;
      if (absolute) attribs[name] = absolute;
    }
  }
  return $.html();
}
