import { load } from "cheerio";
import TurndownService from "turndown";

const NEVER_SHOWN = "script, style, noscript, meta, head";
const FURNITURE = `header footer nav aside .header .top .navbar #header .footer .bottom #footer .sidebar .side .aside
  #sidebar .modal .popup #modal .overlay .ad .ads .advert #ad .lang-selector .language #language-selector .social
  .social-media .social-links #social .menu .navigation #nav .breadcrumbs #breadcrumbs .share #share .widget #widget
  .cookie #cookie`
  .split(/\s+/)
  .join(", ");

const turndown = new TurndownService({ headingStyle: "atx", codeBlockStyle: "fenced" });

/** The usual way to make Markdown: cheerio, a blocklist of selectors, and Turndown. */
export function convertAsUsual(bytes: Buffer, url: string): string {
  const $ = load(bytes.toString());
  $(NEVER_SHOWN).remove();
  $(FURNITURE).not("html, body, :has(#main)").remove();
  for (const { attribs } of $("a[href], img[src]")) {
    for (const name of ["href", "src"]) {
      const absolute = attribs[name] && URL.parse(attribs[name], url)?.href;
      if (absolute) attribs[name] = absolute;
    }
  }
  return turndown.turndown($.html());
}
