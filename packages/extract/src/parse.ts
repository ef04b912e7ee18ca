import { type CheerioAPI, load } from "cheerio/slim";
import type { Element } from "domhandler";
import { parseDocument } from "htmlparser2";

/** Parses leniently. The tree has only the elements that were written: `<html>` and `<body>` may be missing. */
export function parseHtml(html: string): CheerioAPI {
  const document = parseDocument(html.replace(/\r\n?/g, "\n"));
  return load(document, { xml: { xmlMode: false, encodeEntities: "utf8" } });
}

/** The elements that match, in document order, leaving out those inside a template or an inline drawing. */
export function findOwn($: CheerioAPI, selector: string): Element[] {
  return $<Element, string>(selector)
    .toArray()
    .filter((element) => $(element).closest("svg, math, template").length === 0);
}
