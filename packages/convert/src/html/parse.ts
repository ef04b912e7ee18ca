import type { Document } from "domhandler";
import { TreeBuilder } from "./builder.ts";
import { MAX_HTML_BYTES, overLimit } from "./limits.ts";
import { Tokenizer } from "./tokenizer.ts";

/**
 * Parses text, or UTF-8 bytes, into the tree that a browser builds, in linear time: `<html>`, `<head>` and `<body>`
 * are always there. Unlike a browser it drops comments and reads the inside of `<noscript>` and `<noframes>`
 * as markup. With `xhtml`, `<div/>` is empty. With `skim`, drawings are empty and attributes that conversion never
 * reads may be missing. Throws `response_too_large` past the limits.
 */
export function parseHtml(html: string | Buffer, { xhtml = false, skim = false } = {}): Document {
  const bytes = typeof html === "string" ? Buffer.from(html) : html;
  if (bytes.length > MAX_HTML_BYTES) throw overLimit(MAX_HTML_BYTES, "bytes of HTML");
  const builder = new TreeBuilder();
  new Tokenizer(bytes, builder, { xhtml, skim }).run();
  builder.finish();
  return builder.tree.document;
}
